package main

import (
	"cmp"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"
)

// secrets writes the files with which to log in, and returns the settings of the servers that ask for each.
func secrets(save func(name, text string) string) map[string]string {
	public, private, _ := ed25519.GenerateKey(nil) // it cannot fail
	self := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{{127, 0, 0, 1}}, IsCA: true, BasicConstraintsValid: true}
	armour := func(kind string, der []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	certificate := save("cert", armour("CERTIFICATE", orPanic(x509.CreateCertificate(rand.Reader, self, self, public, private))))
	key := save("key", armour("PRIVATE KEY", orPanic(x509.MarshalPKCS8PrivateKey(private))))

	operator, system, account, user := orPanic(nkeys.CreateOperator()), orPanic(nkeys.CreateAccount()), orPanic(nkeys.CreateAccount()), orPanic(nkeys.CreateUser())
	name := func(pair nkeys.KeyPair) string { return orPanic(pair.PublicKey()) }
	claims := jwt.NewAccountClaims(name(account))
	claims.Limits.DiskStorage = -1
	save("seed", string(orPanic(user.Seed())))
	save("creds", string(orPanic(jwt.FormatUserConfig(orPanic(jwt.NewUserClaims(name(user)).Encode(account)), orPanic(user.Seed())))))
	return map[string]string{
		"password": `authorization { user: me, password: "SECRET/,@" }`,
		"token":    `authorization { token: SECRET }`,
		"nkey":     fmt.Sprintf("authorization { users: [{nkey: %s}] }", name(user)),
		"tls":      fmt.Sprintf("tls { cert_file: %q, key_file: %q, ca_file: %[1]q, verify: true, timeout: 30 }", certificate, key),
		"creds": fmt.Sprintf("operator: %s\nsystem_account: %s\nresolver: MEMORY\nresolver_preload { %[2]s: %s, %s: %s }",
			orPanic(jwt.NewOperatorClaims(name(operator)).Encode(operator)), name(system),
			orPanic(jwt.NewAccountClaims(name(system)).Encode(operator)), name(account), orPanic(claims.Encode(operator))),
	}
}

func TestLoggingInShowsNoSecret(t *testing.T) {
	t.Parallel()
	needShell(t)
	s := reader{T: t, folder: t.TempDir()}
	save := func(name, text string) string { s.save(name, text); return filepath.Join(s.folder, name) }
	hosts := []string{"$none", "127.0.0.1:" + freePort()}
	for name, settings := range secrets(save) {
		port := freePort()
		serveNATS(t, port, "-js", "-sd", t.TempDir(), "-c", save(name+".conf", settings))
		hosts = append(hosts, "$"+name, "127.0.0.1:"+port)
	}
	const refused, malformed = "cairn: nats://127.0.0.1:.../room: the credentials are missing or wrong...", "cairn: the journal's URL must be nats://HOST:PORT/WORLD, ..."
	for _, c := range []struct{ env, args, want string }{
		{"", "--journal nats://me:SECRET%2F%2C%40@$password/room", ""},
		{"", "--journal nats://me:SECRET%2F%2C%40@$none,$password/room", ""},
		{"NATS_USER=me NATS_PASSWORD=SECRET/,@", "--journal nats://$password/room", ""},
		{"", "--journal nats://SECRET@$token/room", ""},
		{"", "--journal nats://$token/room --user SECRET --replicas 1", ""},
		{"NATS_NKEY=seed", "--journal nats://$nkey/room", ""},
		{"NATS_CREDS=creds", "--journal nats://$creds/room", ""},
		{"NATS_CA=cert NATS_CERT=cert NATS_KEY=key", "--journal tls://$tls/room", ""},

		{"", "--journal nats://me:SECRET@$password/room", refused},
		{"NATS_USER=me NATS_PASSWORD=SECRET", "--journal nats://$password/room", refused},
		{"", "--journal nats://$nkey/room", refused},
		{"", "--journal nats://SECRET@$none/room", "cairn: nats://127.0.0.1:.../room: the journal is out of reach: no server is listening there"},
		{"", "--journal tls://SECRET@$tls/room", "cairn: tls://127.0.0.1:.../room: cannot connect: ...certificate..."},
		{"", "--journal tls://SECRET@$token/room", "cairn: tls://127.0.0.1:.../room: cannot connect: ...secure connection not available..."},
		{"", "--journal nats://SECRET@$token/room --replicas 3", "cairn: nats://127.0.0.1:.../room: the world's number of replicas is 1, not 3..."},
		{"", "--journal nats://SECRET@$token/new --replicas 3", "cairn: nats://127.0.0.1:.../new: the server refuses: replicas > 1 not supported..."},
		{"", "--journal nats://me:SECRET/,@@$password/room", malformed},
		{"", "--journal me:SECRET@$password/room", malformed},
		{"", "--journal $token", malformed},
		{"", "--journal $token/room", malformed},
		{"", "--journal ws://$token/room", malformed},
		{"NATS_PASSWORD=SECRET", "--journal nats://$password/room", "cairn: there is a password, but no user\n..."},
		{"NATS_NKEY=SECRET", "--journal nats://$nkey/room", "cairn: cannot read the file of --nkey, or of its variable: ...\n..."},
		{"NATS_NKEY=password.conf", "--journal nats://$nkey/room", "cairn: password.conf: ...\n..."},
		{"NATS_KEY=key", "--journal tls://$tls/room", "cairn: --tlscert and --tlskey go together\n..."},
		{"", "--replicas 3", "cairn: --replicas is for a world that is shared\n..."},
		{"", "--max-bytes 1GiB", "cairn: --max-bytes is for a world that is shared\n..."},
		{"", "--journal nats://SECRET@$token/new --max-bytes lots", "cairn: --max-bytes cannot be \"lots\"\n..."},
		{"", "--journal nats://SECRET@$token/new --max-bytes 900000TiB", "cairn: nats://127.0.0.1:.../new: ..."},
		{"", "nats://me:SECRET@$password/room", "cairn: unexpected argument...\n..."},
	} {
		line := strings.NewReplacer(hosts...).Replace(fmt.Sprintf(`echo '{"op": "update"}' | %s cairn track sussman %s`, c.env, c.args))
		if got := s.run(line); !matches(cmp.Or(c.want, `{"ok":true,"version":...}`), got) || strings.Contains(got, "SECRET") {
			t.Errorf("$ %s\n%s", line, got)
		}
	}
	got := s.run(strings.NewReplacer(hosts...).Replace("cairn track errand --journal nats://SECRET@$token/room"))
	if !matches("nats://127.0.0.1:.../room: the journal is of another world...\n  hint: ...--carry-over ...", got) {
		t.Error(got)
	}
}
