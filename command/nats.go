package command

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/cluster"
	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/output/words"
)

// accessFlags say how to reach a NATS server. Secrets have no flags, since others
// on a machine can read a command line.
func accessFlags(to *cluster.Access, usage string) []cli.Flag {
	return []cli.Flag{
		stringFlag(&to.URL, "nats", usage+"; a token may be in $NATS_TOKEN, or a user in $NATS_USER and $NATS_PASSWORD"),
		stringFlag(&to.Credentials, "nats-creds", "log in with the NATS credentials in `FILE` (default: $NATS_CREDS)"),
		stringFlag(&to.NKey, "nats-nkey", "log in with the NKey seed in `FILE` (default: $NATS_NKEY)"),
		stringFlag(&to.CA, "nats-ca", "trust the TLS authority in `FILE` (default: $NATS_CA)"),
		stringFlag(&to.Cert, "nats-cert", "present the TLS certificate in `FILE` (default: $NATS_CERT)"),
		stringFlag(&to.Key, "nats-key", "use the TLS key in `FILE` (default: $NATS_KEY)"),
	}
}

// withEnvironment fills in what no flag gave from the variables that the nats command reads.
func withEnvironment(a cluster.Access) cluster.Access {
	for name, field := range map[string]*string{
		"NATS_TOKEN": &a.Token, "NATS_USER": &a.User, "NATS_PASSWORD": &a.Password, "NATS_CREDS": &a.Credentials,
		"NATS_NKEY": &a.NKey, "NATS_CA": &a.CA, "NATS_CERT": &a.Cert, "NATS_KEY": &a.Key,
	} {
		*field = cmp.Or(*field, os.Getenv(name))
	}
	return a
}

// clusterOptions are the flags that hand runs to workers.
type clusterOptions struct {
	access  cluster.Access
	listen  string
	ackWait time.Duration
}

func (o *clusterOptions) flags() []cli.Flag {
	o.ackWait = cluster.DefaultAckWait
	return append(accessFlags(&o.access, "hand the runs to each 'grasp worker' on the NATS server at `URL`"),
		stringFlag(&o.listen, "nats-listen", "run that server inside this command, at `HOST:PORT`; any but a loopback address needs $NATS_TOKEN, or $NATS_USER and $NATS_PASSWORD"),
		durationFlag(&o.ackWait, "nats-ack-wait", "give a run to another worker once its own has been silent for `TIME`, at least 1s"),
	)
}

func (o *clusterOptions) wanted() bool { return o.access.URL != "" || o.listen != "" }

func (o *clusterOptions) check(c *cli.Context) error {
	switch {
	case o.access.URL != "" && o.listen != "":
		return usagef("give either --nats or --nats-listen, not both")
	case o.wanted() && c.IsSet("workers"):
		return usagef("with NATS the runs are done by 'grasp worker', so give --workers to that")
	case o.listen != "":
		if err := o.serverOptions("").Check(); err != nil {
			return usageError{err}
		}
		return nil
	case o.wanted():
		return nil
	}
	for _, flag := range new(clusterOptions).flags() {
		if name := flag.Names()[0]; c.IsSet(name) {
			return usagef("%s needs a server: --nats URL or --nats-listen HOST:PORT", dashed(name))
		}
	}
	return nil
}

// serverOptions returns the settings of --nats-listen. It asks for the login that a client would give.
func (o *clusterOptions) serverOptions(dir string) cluster.ServerOptions {
	a := withEnvironment(o.access)
	return cluster.ServerOptions{Address: o.listen, Token: a.Token, User: a.User, Password: a.Password, Dir: dir}
}

// A clusterExecutor hands tasks to workers as the flags say. It must be closed.
type clusterExecutor struct {
	*app
	clusterOptions
	dir string // of the results, or ""

	coordinator *cluster.Coordinator // once there have been tasks
	server      *cluster.Server      // of --nats-listen
	store       string               // the server's folder
}

// Execute starts the inner server only now, when the folder is known to be this command's alone.
func (e *clusterExecutor) Execute(ctx context.Context, tasks []compare.Task, done func(compare.Outcome) error) error {
	if e.coordinator == nil {
		if err := e.start(); err != nil {
			return err
		}
		e.notef("sending %s to %s", words.Counted(len(tasks), "run"), e.coordinator.Access)
	}
	return e.coordinator.Execute(ctx, tasks, done)
}

func (e *clusterExecutor) start() (err error) {
	coordinator := &cluster.Coordinator{Access: withEnvironment(e.access), Version: e.version, AckWait: e.ackWait, Note: e.note}
	if e.dir != "" { // The same folder on the same machine is the same experiment.
		host, hostErr := os.Hostname()
		path, pathErr := filepath.Abs(e.dir)
		if err := errors.Join(hostErr, pathErr); err != nil {
			return err
		}
		coordinator.Name = host + ":" + path
	}
	if e.listen != "" {
		if e.store = filepath.Join(e.dir, ".nats"); e.dir == "" { // In dir it outlasts a kill, with the results that it holds.
			if e.store, err = os.MkdirTemp("", "grasp-nats-"); err != nil {
				return err
			}
		}
		if a := coordinator.Access; cmp.Or(a.Credentials, a.NKey, a.CA, a.Cert, a.Key) != "" {
			e.notef("note: --nats-listen checks a token or a password only, and does not use the credentials, NKey or TLS files")
		}
		options := e.serverOptions(e.store)
		if e.server, err = cluster.Listen(options); err != nil {
			_ = os.Remove(e.store) // only if it is empty
			return err
		}
		coordinator.Access = cluster.Access{URL: e.server.URL(), Token: options.Token, User: options.User, Password: options.Password}
		e.notef("listening; start workers with: %s worker --nats %s", e.name, e.server.URL())
	}
	e.coordinator = coordinator
	return nil
}

func (e *clusterExecutor) close() error {
	if e.server == nil {
		return nil
	}
	e.server.Close()
	return os.RemoveAll(e.store)
}

func (a *app) note(line string) { a.notef("%s", line) }
