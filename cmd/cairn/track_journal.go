package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"regexp"

	"github.com/nats-io/nats.go"
	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/bolt"
	"github.com/cairn/cairn/worlds/tracker/jetstream"
)

// This file opens the journal of cairn track: a file, or a world on a NATS server.

// natsFlags have the names, and the variables, that the nats command gives them.
func natsFlags() []cli.Flag {
	flag := func(name, variable, usage string) cli.Flag {
		return &cli.StringFlag{Name: name, EnvVars: []string{variable}, Usage: usage}
	}
	return []cli.Flag{
		&cli.StringFlag{Name: "replicas", Usage: "keep a new world on `N` NATS servers"},
		&cli.StringFlag{Name: "max-bytes", Usage: "limit each NATS stream of a new world to this `SIZE`"},
		flag("user", "NATS_USER", "log in to NATS with this `NAME`, or token"),
		flag("password", "NATS_PASSWORD", "log in with this `PASSWORD`"),
		flag("creds", "NATS_CREDS", "log in with this credentials `FILE`"),
		flag("nkey", "NATS_NKEY", "log in with the seed in this `FILE`"),
		flag("tlsca", "NATS_CA", "trust the authorities in this `FILE`"),
		flag("tlscert", "NATS_CERT", "show the certificate in this `FILE`"),
		flag("tlskey", "NATS_KEY", "take that certificate's key from this `FILE`"),
	}
}

// A journal is one that the command has opened.
type journal interface {
	tracker.Journal
	Close() error
}

// urlPattern matches a URL, and also a mistyped one. If that were taken for the name of a file, errors
// would print it with its password, and a bare HOST:PORT would start a world that nobody shares.
var urlPattern = regexp.MustCompile(`://|^(?i:nats|tls):|^[^/\\]*(:[^/\\]*@|@[^/\\]*:)|^[\w.-]+:\d{4,5}(/|$)`)

// openJournal returns the journal of --journal, if any, and the name by which errors may call it.
func (r *run) openJournal(ctx context.Context, c *cli.Context) (_ journal, name string, err error) {
	switch place := c.String("journal"); {
	case urlPattern.MatchString(place):
		options, connect, err := readNATSFlags(c)
		if err != nil {
			return nil, "", err
		}
		options.Timeout = r.timeout
		j, err := jetstream.Dial(ctx, place, options, connect...)
		if err != nil {
			return nil, "", err
		}
		return j, j.String(), nil
	case c.IsSet("replicas"):
		return nil, "", usageError("add --journal nats://HOST:PORT/WORLD", "--replicas is for a world that is shared")
	case !c.IsSet("journal") && c.IsSet("carry-over"):
		return nil, "", usageError("add --journal, with its file or URL", "--carry-over is for a journal")
	case c.IsSet("max-bytes"):
		return nil, "", usageError("add --journal nats://HOST:PORT/WORLD", "--max-bytes is for a world that is shared")
	case !c.IsSet("journal"):
		return nil, "", nil
	case place == "":
		return nil, "", usageError("give the path of a file, or nats://HOST:PORT/WORLD", "--journal cannot be empty")
	default:
		j, err := bolt.OpenContext(ctx, place)
		return j, place, err
	}
}

// journalError words the failure to resume from a journal, with the way to carry that over if there is one.
func journalError(name string, err error) error {
	var hint string
	if other, ok := errors.AsType[*tracker.OtherWorldError](err); ok {
		err = other.Unwrap()
		hint = "if it is a journal of this scenario, which an earlier release read differently or you have edited, add --carry-over " + other.Hash + " once"
	} else if errors.Is(err, tracker.ErrOtherWorld) {
		hint = "change those facts with the release and the scenario that wrote the journal, and try again"
	}
	return syntax.Errorf(syntax.Pos{File: name}, "%w", err).WithHint(hint)
}

func readNATSFlags(c *cli.Context) (options jetstream.Options, connect []nats.Option, err error) {
	if err := readNumber(c, "replicas", &options.Replicas, 1, 5); err != nil {
		return options, nil, err
	}
	if c.IsSet("max-bytes") {
		options.MaxBytes, err = parseSize(c.String("max-bytes"))
		if err != nil {
			return options, nil, usageError("give a size of 1MB or more, such as 512MiB or 4GiB", "--max-bytes cannot be %q", c.String("max-bytes"))
		}
	}
	for _, name := range []string{"creds", "nkey", "tlsca", "tlscert", "tlskey"} {
		// The value is not shown, since it may be what the file should hold.
		_, err := os.Stat(c.String(name))
		if fault, ok := errors.AsType[*fs.PathError](err); ok && c.String(name) != "" {
			return options, nil, usageError("give the path of a file", "cannot read the file of --%s, or of its variable: %v", name, fault.Err)
		}
	}
	connect, err = natsOptions(c.String)
	return options, connect, err
}

func natsOptions(flag func(name string) string) (connect []nats.Option, err error) {
	switch user, password := flag("user"), flag("password"); {
	case user == "" && password != "":
		return nil, usageError("add --user, or set NATS_USER", "there is a password, but no user")
	case password != "":
		connect = append(connect, nats.UserInfo(user, password))
	case user != "":
		connect = append(connect, nats.Token(user))
	}
	if path := flag("creds"); path != "" {
		connect = append(connect, nats.UserCredentials(path))
	}
	if path := flag("nkey"); path != "" {
		option, err := nats.NkeyOptionFromSeed(path)
		if err != nil {
			return nil, usageError("give a file with a user's seed, which starts with SU", "%s: %v", path, err)
		}
		connect = append(connect, option)
	}
	if path := flag("tlsca"); path != "" {
		connect = append(connect, nats.RootCAs(path))
	}
	if certificate, key := flag("tlscert"), flag("tlskey"); (certificate == "") != (key == "") {
		return nil, usageError("give both, or set NATS_CERT and NATS_KEY", "--tlscert and --tlskey go together")
	} else if key != "" {
		connect = append(connect, nats.ClientCert(certificate, key))
	}
	return connect, nil
}
