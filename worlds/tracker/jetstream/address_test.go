package jetstream

import (
	"strings"
	"testing"
)

func TestAddresses(t *testing.T) {
	for text, want := range map[string]string{
		"nats://h/room":                        "nats://h/room nats://h room",
		"tls://u:p%2C@a:1, b,nats://t@c:3/x y": "tls://a:1,b,c:3/x%20y tls://u:p%2C@a:1,tls://u:p%2C@b,nats://t@c:3 x y",
		"nats://u:p@q@[::1]:1/a%2Fb":           "nats://[::1]:1/a%2Fb nats://u:p%40q@[::1]:1 a/b",
	} {
		a := must(parseAddress(text))
		equal(t, a.String()+" "+a.withCredentials()+" "+a.world, want)
	}
}

// Wherever a stray character falls, no piece of a secret is shown, or taken for a host.
func TestSecretsStayOutOfSight(t *testing.T) {
	for _, form := range []string{"nats://u:@h:1/w", "nats://@h/w", "nats://u:@h", "nats://u:@h/", "u:@h/w", "nats:/u:@h/w", "http://u:@h/w", "nats://g,nats://u:@h/w"} {
		for _, stray := range []string{"", "/", ",", "@", ":", "?", "#", "%", " ", "\n", "[", "//", ",@", "@/", "/@", "@,", ",/"} {
			for _, secret := range []string{"xyz", "987"} {
				text := strings.Replace(form, "@", secret+stray+secret+"@", 1)
				a, err := parseAddress(text)
				if err == nil && strings.Contains(a.String(), secret) || err != nil && strings.Contains(err.Error(), secret) {
					t.Errorf("%q gives %v, with error %v", text, a.servers, err)
				}
			}
		}
	}
	fails(t, errorOf(parseAddress("nats://h/w?token=xyz")), errAddress, "")
}
