package bound

import (
	"os"
	"reflect"
	"strconv"
	"strings"
)

var X = struct {
	Quantile, PackSweeps, Fresh, Rise, Lift, LookUp, Rough, TablePer, Wear, V2, NoStart, Beta, Recentre, Mix, Cap, Own, Near, Overshoot, Stride, Floor, Relax, Small, Grow, Room, LeafShare, ColumnShare, Noise                                                                                                                                                                                      float64
	SidePer, SideVary, Toll, SideNoise, Patience, Tenure, Width, PathNoise, Filter, PackStall, PocketRounds, Tiny, LooseAt, Flood, FinalRounds, Closings2, Spare, SepShare, MostEntries, Stretch, StretchGrow, Pour, Escalate, BGross, BX, BVertex, Eager, RootStall, NodeStall, BallGrow, BallMax, Share, StarsAt, Tight, LeafRate, MemberRate, Members0, PathGrow, Ball, Closings, LeastGain, Idle float64
	Stiff, Sweeps, Every, Final, FinalShare, Excess, Sep, Leaves, Members, Stars, Sides, Cycles, Loose, Log, PathWork, Leaves0                                                                                                                                                                                                                                                                       float64
}{
	Wear: 1, LookUp: 20, PackSweeps: 8, Fresh: 0.15, Quantile: 0.45, Rise: 1.25, Lift: 0.05, Beta: 1, Rough: 0.015, TablePer: 256, Mix: 0.5, Cap: 8, Own: 0.5, Near: 0.15, Overshoot: 1, Stride: 1, Floor: 1.5, Relax: 1, Small: 300, Grow: 1.25, Room: 0.15, LeafShare: 0.3, ColumnShare: 0.15, Noise: 0.05,
	SidePer: 8, SideVary: 0.5, Toll: 0.5, SideNoise: 0.02, Patience: 6, Tenure: 3, Width: 0.2, PathNoise: 0.1, Filter: 300, PackStall: 0.002, PocketRounds: 20, Tiny: 16, LooseAt: 6, Flood: 100, FinalRounds: 2, Closings2: 3, Spare: 3, SepShare: 5, MostEntries: 30e6, Stretch: 3, StretchGrow: 0.15, Pour: 0.05, Escalate: 0.2, BGross: 1, BX: 1.5, BVertex: 0, Eager: 30, RootStall: 0.04, NodeStall: 0.15, BallGrow: 1.3, BallMax: 1e5, Share: 0.2, Tight: 1, LeafRate: 0.065, MemberRate: 0.1, Members0: 6, PathGrow: 1.6, Ball: 300, Closings: 1, LeastGain: 0.1, Idle: 2,
	Stiff: 0.5, Sweeps: 5, Every: 1, Final: 24, FinalShare: 0.15, Excess: 1, Sep: 3, Leaves: 64, Members: 64, Stars: -1, Sides: -1, Cycles: -1, Loose: -1, PathWork: 60, Leaves0: 4,
}

func SetX(text string) {
	for _, kv := range strings.Fields(text) {
		k, v, _ := strings.Cut(kv, "=")
		f, _ := strconv.ParseFloat(v, 64)
		reflect.ValueOf(&X).Elem().FieldByName(k).SetFloat(f)
	}
}

func init() { SetX(os.Getenv("X")) }
