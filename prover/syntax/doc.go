// Package syntax reads and writes Prolog text, and places errors in it.
//
// # Basics
//
// [Decode] turns the bytes of a file into text. A [Reader] turns text into
// [Sentence]s, and [Parse] does so for a single term. A [Writer] turns terms back
// into text that reads as the same term. Every fault in the input is an [*Error],
// which has a position, a cause and, where one is likely, a fix.
//
// # The dialect
//
// The syntax is ISO Prolog's with SWI-Prolog's usual operators and escapes. Text
// in double quotes is a [term.String], and text in backquotes is a list of
// character codes. '[]' and [] are one atom. An operator is a plain atom wherever
// it cannot be an operator, so a block may be called table.
//
// # Caveats
//
// Integers have 64 bits and floats are finite: a literal out of range is an error.
// Brackets nest up to [MaxNesting] deep, and a file holds up to [MaxBytes]. Lists
// and chains of operators have no limit, and neither has the writer.
package syntax
