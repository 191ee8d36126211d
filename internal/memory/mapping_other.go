//go:build !linux

package memory

// Mappable reports that no limit on mappings is known.
func Mappable() (bytes int64, limited bool) { return 0, false }

// OnExhaustion does nothing where Mappable knows no limit.
func OnExhaustion(Farewell) {}
