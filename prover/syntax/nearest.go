package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// DidYouMean returns a hint that names the [Nearest] candidate, or else the other hint.
func DidYouMean(word string, candidates []string, otherwise string) string {
	if nearest, ok := Nearest(word, candidates); ok {
		return "did you mean " + nearest + "?"
	}
	return otherwise
}

// Nearest returns the candidate of which word is most likely a misspelling, if
// any is close enough to suggest. Among equals it takes the first in byte order.
func Nearest(word string, candidates []string) (string, bool) {
	const longest = 100 // a longer word is unlikely to be a misspelling, and its distances are slow to compute
	length := utf8.RuneCountInString(word)
	if length == 0 || length > longest {
		return "", false
	}
	best, least, found := "", max(1, (length+1)/3), false
	for _, candidate := range candidates {
		if candidate == word || len(candidate) > utf8.UTFMax*longest {
			continue
		}
		n := editDistance(strings.ToLower(word), strings.ToLower(candidate))
		if n < length && (n < least || n == least && (!found || candidate < best)) {
			best, least, found = candidate, n, true
		}
	}
	return best, found
}

// editDistance counts the edits that turn one word into another. Swapping two neighbours is one.
func editDistance(a, b string) int {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			if a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
				return 1
			}
			break
		}
	}
	return levenshtein.ComputeDistance(a, b)
}
