//go:build !linux || !amd64

package vm

import "acton/internal/ir"

// native is never made on this platform, so all code is interpreted.
type native struct{}

func translate([]instr) *native { return nil }

func (*native) compute(_ []ir.Value, pc, fuel int32) (stoppedAt, fuelLeft int32) { return pc, fuel }
