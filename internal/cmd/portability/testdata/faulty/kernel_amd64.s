// VFMADD231PS in a comment does no harm.
	VFMADD231PS Y0, Y1, Y2
	VMULPS Y0, Y1, Y2
