package tptp

import (
	"cmp"
	"errors"
	"math/big"
	"strconv"
	"strings"
)

// maxNumber bounds the length of a number, since to reduce a fraction takes quadratic time.
const maxNumber = 1000

var errDivision = errors.New("this number divides by zero")

// canonicalNumber returns the one spelling that a number has within its kind. An integer,
// a rational and a real are never the same constant, so 1, 1/1 and 1.0 stay apart.
func canonicalNumber(text string) (string, error) {
	switch {
	case len(text) > maxNumber:
		return "", errors.New("this number is longer than " + strconv.Itoa(maxNumber) + " characters")
	case strings.ContainsAny(text, ".eE"):
		return canonicalReal(text)
	}
	numerator, denominator, isRational := strings.Cut(text, "/")
	n, _ := new(big.Int).SetString(numerator, 10) // the scanner has checked the digits
	if !isRational {
		return n.String(), nil
	}
	d, _ := new(big.Int).SetString(denominator, 10)
	if d.Sign() == 0 {
		return "", errDivision
	}
	return new(big.Rat).SetFrac(n, d).String(), nil
}

// valueOf returns a text that is the same for all numbers of one value, given the spelling of any.
func valueOf(spelling string) string {
	// A real with a larger exponent is too long to write as an integer or a rational, and has only one spelling.
	const largest = 3 * maxNumber
	_, exponent, _ := strings.Cut(spelling, "e")
	if scale, err := strconv.Atoi(cmp.Or(exponent, "0")); err != nil || max(scale, -scale) > largest {
		return spelling
	}
	value, _ := new(big.Rat).SetString(spelling)
	return value.String()
}

// canonicalReal moves the point and computes nothing, so it is exact and a huge exponent costs no more.
func canonicalReal(text string) (string, error) {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	scale, err := strconv.ParseInt(cmp.Or(exponent, "0"), 10, 31)
	if err != nil {
		return "", errors.New("the exponent of this number is out of range")
	}
	sign := ""
	if mantissa[0] == '-' {
		sign = "-"
	}
	whole, fraction, _ := strings.Cut(strings.TrimLeft(mantissa, "+-"), ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	point := len(digits) - len(fraction) + int(scale) // this many digits come before the point
	const widest = 20                                 // at most so many zeros are written out
	digits = strings.TrimRight(digits, "0")
	switch {
	case digits == "":
		return "0.0", nil
	case point < -widest || point > len(digits)+widest:
		return sign + digits[:1] + "." + cmp.Or(digits[1:], "0") + "e" + strconv.Itoa(point-1), nil
	case point <= 0:
		return sign + "0." + strings.Repeat("0", -point) + digits, nil
	case point >= len(digits):
		return sign + digits + strings.Repeat("0", point-len(digits)) + ".0", nil
	}
	return sign + digits[:point] + "." + digits[point:], nil
}
