package settings

import (
	"net/url"
	"os"
	"regexp"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
)

var (
	variableReference = regexp.MustCompile(`\$?\$\{(\w+)\}`)
	// A URL up to a point inside its password, and the rest of it from there.
	beforePassword = regexp.MustCompile(`^[\w+]+://[^/@:]*:[^/@]*$`)
	afterPassword  = regexp.MustCompile(`^[^/@]*@`)
)

// expand replaces each ${NAME} with that environment variable; $${NAME} stands
// for the text ${NAME}. A value that lands in a URL's password is escaped.
func expand(text string) (string, error) {
	var expanded strings.Builder
	done := 0
	for _, match := range variableReference.FindAllStringSubmatchIndex(text, -1) {
		start, end, name := match[0], match[1], text[match[2]:match[3]]
		expanded.WriteString(text[done:start])
		done = end
		if text[start+1] == '$' {
			expanded.WriteString(text[start+1 : end])
			continue
		}
		value, found := os.LookupEnv(name)
		if !found {
			return "", fault.Input("the environment variable %s is not set; set it, or write $${%s} for the text itself", name, name)
		}
		if beforePassword.MatchString(expanded.String()) && afterPassword.MatchString(text[end:]) {
			value = strings.ReplaceAll(url.QueryEscape(value), "+", "%20")
		}
		expanded.WriteString(value)
	}
	return expanded.String() + text[done:], nil
}
