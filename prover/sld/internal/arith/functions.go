package arith

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// A function takes one argument or two. With one, it is given that one twice.
type function func(x, y Number) (Number, error)

var constants = map[string]term.Term{
	"pi":          term.Float(math.Pi),
	"e":           term.Float(math.E),
	"epsilon":     term.Float(0x1p-52),
	"max_integer": term.Int(math.MaxInt64),
	"min_integer": term.Int(math.MinInt64),
	"inf":         term.Float(math.Inf(1)), // known, so that the error says why there is no such number
	"nan":         term.Float(math.NaN()),
}

var unary = byAtom(map[string]function{
	"+":                     func(x, _ Number) (Number, error) { return x, nil },
	"-":                     either(negate, onFloat(func(x float64) float64 { return -x })),
	"abs":                   either(absolute, onFloat(math.Abs)),
	"sign":                  either(sign, onFloat(func(x float64) float64 { return float64(cmp.Compare(x, 0)) })),
	"succ":                  onIntegers(func(i, _ int64) (Number, error) { return add(i, 1) }),
	`\`:                     bitwise(func(i, _ int64) int64 { return ^i }),
	"msb":                   onIntegers(mostSignificantBit),
	"integer":               rounding(math.Round),
	"round":                 rounding(math.Round),
	"truncate":              rounding(math.Trunc),
	"floor":                 rounding(math.Floor),
	"ceiling":               rounding(math.Ceil),
	"float":                 onFloat(func(x float64) float64 { return x }),
	"float_integer_part":    onFloat(math.Trunc),
	"float_fractional_part": onFloat(func(x float64) float64 { return x - math.Trunc(x) }),
	"sqrt":                  onFloat(math.Sqrt),
	"exp":                   onFloat(math.Exp),
	"log":                   onFloat(math.Log),
	"log2":                  onFloat(math.Log2),
	"log10":                 onFloat(math.Log10),
	"sin":                   onFloat(math.Sin),
	"cos":                   onFloat(math.Cos),
	"tan":                   onFloat(math.Tan),
	"asin":                  onFloat(math.Asin),
	"acos":                  onFloat(math.Acos),
	"atan":                  onFloat(math.Atan),
	"sinh":                  onFloat(math.Sinh),
	"cosh":                  onFloat(math.Cosh),
	"tanh":                  onFloat(math.Tanh),
	"asinh":                 onFloat(math.Asinh),
	"acosh":                 onFloat(math.Acosh),
	"atanh":                 onFloat(math.Atanh),
})

var binary = byAtom(map[string]function{
	"+":        either(add, onFloats(func(x, y float64) float64 { return x + y })),
	"-":        either(subtract, onFloats(func(x, y float64) float64 { return x - y })),
	"*":        either(multiply, onFloats(func(x, y float64) float64 { return x * y })),
	"/":        divide,
	"//":       division(quotient),
	"div":      division(floorQuotient),
	"rem":      division(func(i, j int64) (Number, error) { return integer(i % j), nil }),
	"mod":      division(modulo),
	"gcd":      onIntegers(gcd),
	"lcm":      onIntegers(lcm),
	"min":      extreme(Less),
	"max":      extreme(Greater),
	"**":       either(powerOrFraction, floatPower),
	"^":        either(power, floatPower),
	"<<":       onIntegers(shift),
	">>":       onIntegers(func(i, j int64) (Number, error) { return shift(i, -max(j, -64)) }),
	`/\`:       bitwise(func(i, j int64) int64 { return i & j }),
	`\/`:       bitwise(func(i, j int64) int64 { return i | j }),
	"xor":      bitwise(func(i, j int64) int64 { return i ^ j }),
	"atan2":    onFloats(math.Atan2),
	"atan":     onFloats(math.Atan2),
	"copysign": onFloats(math.Copysign),
	"log":      onFloats(func(base, x float64) float64 { return math.Log(x) / math.Log(base) }),
})

func byAtom(named map[string]function) map[term.Atom]function {
	table := make(map[term.Atom]function, len(named))
	for name, f := range named {
		table[term.NewAtom(name)] = f
	}
	return table
}

// either is exact on integers, and works in floats as soon as one argument is a float.
func either(exact func(i, j int64) (Number, error), inexact function) function {
	return func(x, y Number) (Number, error) {
		if x.isFloat || y.isFloat {
			return inexact(x, y)
		}
		return exact(x.bits, y.bits)
	}
}

func onIntegers(f func(i, j int64) (Number, error)) function {
	return either(f, func(x, y Number) (Number, error) {
		if !x.isFloat {
			x = y
		}
		return Number{}, fault.Type("integer", x.Term())
	})
}

func bitwise(f func(i, j int64) int64) function {
	return onIntegers(func(i, j int64) (Number, error) { return integer(f(i, j)), nil })
}

func division(f func(i, j int64) (Number, error)) function {
	return onIntegers(func(i, j int64) (Number, error) {
		if j == 0 {
			return Number{}, fault.Evaluation("zero_divisor")
		}
		return f(i, j)
	})
}

func onFloat(f func(float64) float64) function {
	return func(x, _ Number) (Number, error) { return finite(f(x.Float())) }
}

func onFloats(f func(x, y float64) float64) function {
	return func(x, y Number) (Number, error) { return finite(f(x.Float(), y.Float())) }
}

func rounding(round func(float64) float64) function {
	return func(x, _ Number) (Number, error) {
		if !x.isFloat {
			return x, nil
		}
		f := round(x.Float())
		return exact(int64(f), -0x1p63 <= f && f < 0x1p63)
	}
}

func extreme(better Relation) function {
	return func(x, y Number) (Number, error) {
		if order := compare(y, x); better.Admits(order) || order == 0 && y.isFloat {
			return y, nil
		}
		return x, nil
	}
}

func exact(i int64, fits bool) (Number, error) {
	if !fits {
		return Number{}, fault.Evaluation("int_overflow")
	}
	return integer(i), nil
}

func add(i, j int64) (Number, error)      { return exact(i+j, (i+j > i) == (j > 0)) }
func subtract(i, j int64) (Number, error) { return exact(i-j, (i-j < i) == (j > 0)) }
func negate(i, _ int64) (Number, error)   { return subtract(0, i) }
func absolute(i, _ int64) (Number, error) { return exact(max(i, -i), i != math.MinInt64) }
func sign(i, _ int64) (Number, error)     { return integer(int64(cmp.Compare(i, 0))), nil }
func quotient(i, j int64) (Number, error) { return exact(i/j, i != math.MinInt64 || j != -1) }

func multiply(i, j int64) (Number, error) {
	return exact(i*j, i == 0 || i*j/i == j && (i != -1 || j != math.MinInt64))
}

func floorQuotient(i, j int64) (Number, error) {
	if i%j != 0 && (i < 0) != (j < 0) {
		return integer(i/j - 1), nil
	}
	return quotient(i, j)
}

// modulo has the sign of the divisor.
func modulo(i, j int64) (Number, error) {
	if i%j != 0 && (i < 0) != (j < 0) {
		return integer(i%j + j), nil
	}
	return integer(i % j), nil
}

// divide gives an integer when two integers divide exactly, and otherwise a float.
func divide(x, y Number) (Number, error) {
	switch {
	case y.Float() == 0 && (x.Float() != 0 || !x.isFloat && !y.isFloat):
		return Number{}, fault.Evaluation("zero_divisor")
	case !x.isFloat && !y.isFloat && x.bits%y.bits == 0:
		return quotient(x.bits, y.bits)
	}
	return finite(x.Float() / y.Float())
}

func gcd(i, j int64) (Number, error) {
	for j != 0 {
		i, j = j, i%j
	}
	return absolute(i, 0)
}

func lcm(i, j int64) (Number, error) {
	if i == 0 || j == 0 {
		return integer(0), nil
	}
	divisor, err := gcd(i, j)
	if err != nil {
		return divisor, err
	}
	product, err := multiply(i/divisor.bits, j)
	if err != nil {
		return product, err
	}
	return absolute(product.bits, 0)
}

func mostSignificantBit(i, _ int64) (Number, error) {
	if i < 1 {
		return Number{}, fault.Domain("not_less_than_one", term.Int(i))
	}
	return integer(int64(bits.Len64(uint64(i)) - 1)), nil
}

// shift moves bits to the left, or to the right by a negative count.
func shift(i, count int64) (Number, error) {
	if count < 0 {
		return integer(i >> -max(count, -64)), nil
	}
	return exact(i<<count, i<<count>>count == i)
}

func power(base, exponent int64) (Number, error) {
	switch {
	case base == 1 || base == -1:
		exponent &= 1
	case exponent < 0 && base == 0:
		return Number{}, fault.Evaluation("zero_divisor")
	case exponent < 0:
		return Number{}, fault.Type("float", term.Int(base))
	case base == 0:
		exponent = min(exponent, 1)
	}
	result, err := integer(1), error(nil)
	for ; exponent > 0 && err == nil; exponent-- { // overflows within 64 rounds
		result, err = multiply(result.bits, base)
	}
	return result, err
}

func powerOrFraction(base, exponent int64) (Number, error) {
	if exponent < 0 && base != 1 && base != -1 {
		return floatPower(integer(base), integer(exponent))
	}
	return power(base, exponent)
}

func floatPower(x, y Number) (Number, error) {
	if x.Float() == 0 && y.Float() < 0 {
		return Number{}, fault.Evaluation("zero_divisor")
	}
	return finite(math.Pow(x.Float(), y.Float()))
}
