package spec

// CheckProofWithin is CheckProof with another limit on work.
var CheckProofWithin = checkProof
