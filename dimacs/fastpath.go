package dimacs

import (
	"encoding/binary"
	"math/bits"
)

const everyByte = 0x0101010101010101

// plainLiterals consumes literals for as long as they are spelled in the usual way: one blank or
// line feed, perhaps a minus, then up to eight digits, which it converts all at once. It leaves
// anything else, and every fault but a repeated bit, to the scanner.
func (p *parser) plainLiterals() error {
	const longest = len(" -12345678 ")
	signs := int32(1)
	if p.graph {
		signs = 0
	}
	window, at, line, top := p.window, p.at, p.nextLine, p.top
	var err error
	for err == nil && at+longest <= len(window) {
		text := (*[longest]byte)(window[at:])
		minus := oneIf(text[1] == '-')
		digits := binary.LittleEndian.Uint64(text[1+minus:]) ^ '0'*everyByte
		length := bits.TrailingZeros64((digits|(digits+(0x80-10)*everyByte))&(0x80*everyByte)) / 8
		v := eightDigits(digits << (64 - 8*uint(length)))
		if text[0] != ' ' && text[0] != '\n' || length == 0 || !isBlank[text[1+minus+length]] || int(v) < minus {
			break
		}
		at += 1 + minus + length
		line += oneIf(text[0] == '\n')
		if v == 0 {
			err = p.endClause(line)
			continue
		}
		top = max(top, v)
		negative := int32(minus) & signs
		p.store.add((v ^ -negative) + negative)
	}
	p.at, p.nextLine, p.line, p.top = at, line, line, top
	return err
}

// eightDigits returns the number whose decimal digits are the bytes of x, lowest byte first.
func eightDigits(x uint64) int32 {
	x = (x*10 + x>>8) & 0x00FF00FF00FF00FF
	x = (x*100 + x>>16) & 0x0000FFFF0000FFFF
	return int32(uint32(x*10000 + x>>32))
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
