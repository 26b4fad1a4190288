package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/cluster"
	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/version"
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
		if err := o.server("").Check(); err != nil {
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

// server returns the settings of --nats-listen. It asks for the login that a client would give.
func (o *clusterOptions) server(dir string) cluster.ServerOptions {
	a := withEnvironment(o.access)
	return cluster.ServerOptions{Address: o.listen, Token: a.Token, User: a.User, Password: a.Password, Dir: dir}
}

// A clusterExecutor hands tasks to workers as the flags say.
type clusterExecutor struct {
	*app
	clusterOptions
	dir string // of the results, or ""
}

// Execute starts the inner server only now, when the folder is known to be this command's alone.
func (e clusterExecutor) Execute(ctx context.Context, tasks []compare.Task, done func(compare.Outcome) error) (err error) {
	coordinator := cluster.Coordinator{Access: withEnvironment(e.access), Version: version.String(), AckWait: e.ackWait, Note: e.note}
	if e.dir != "" { // The same folder on the same machine is the same experiment.
		host, hostErr := os.Hostname()
		path, pathErr := filepath.Abs(e.dir)
		if err := errors.Join(hostErr, pathErr); err != nil {
			return err
		}
		coordinator.Name = host + ":" + path
	}
	if e.listen != "" {
		store := filepath.Join(e.dir, ".nats") // It outlasts a kill, with the results that it holds.
		if e.dir == "" {
			if store, err = os.MkdirTemp("", "grasp-nats-"); err != nil {
				return err
			}
		}
		if a := coordinator.Access; cmp.Or(a.Credentials, a.NKey, a.CA, a.Cert, a.Key) != "" {
			e.notef("note: --nats-listen checks a token or a password only, and does not use the credentials, NKey or TLS files")
		}
		options := e.server(store)
		server, listenErr := cluster.Listen(options)
		if listenErr != nil {
			_ = os.Remove(store) // only if it is empty
			return listenErr
		}
		defer func() {
			server.Close()
			err = errors.Join(err, os.RemoveAll(store))
		}()
		coordinator.Access = cluster.Access{URL: server.URL(), Token: options.Token, User: options.User, Password: options.Password}
		e.notef("listening; start workers with: grasp worker --nats %s", server.URL())
	}
	e.notef("sending %s to %s", words.Counted(len(tasks), "run"), coordinator.Access)
	return coordinator.Execute(ctx, tasks, done)
}

func (a *app) note(line string) { a.notef("%s", line) }

// remoteOptions are the flags that make solve send out independent searches.
type remoteOptions struct {
	clusterOptions
	runs int
}

const maxSearches = 1_000_000

func (o *remoteOptions) flags() []cli.Flag {
	o.runs = compare.DefaultRuns
	return append(o.clusterOptions.flags(),
		intFlag(&o.runs, "runs", 1, "with NATS, send out `N` searches with the seeds S, S+1, ...; the stop rules apply to each"))
}

func (o *remoteOptions) check(c *cli.Context) error {
	switch {
	case !o.wanted() && c.IsSet("runs"):
		return usagef("--runs needs --nats or --nats-listen; on one machine, a search uses all cores by itself")
	case o.wanted() && (c.IsSet("cover") || c.IsSet("alternatives")):
		return usagef("--cover and --alternatives run on one machine, without NATS")
	case o.runs > maxSearches:
		return usagef("--runs must be at most %d", maxSearches)
	}
	return o.clusterOptions.check(c)
}

// solveRemotely returns the best result of the searches. It is that of a search with its
// seed on one machine, but has the tightest bound of them all.
func (a *app) solveRemotely(ctx context.Context, o *solveOptions, inst *instance) (grasp.Result, error) {
	tasks := make([]compare.Task, o.remote.runs)
	for i := range tasks {
		tasks[i] = compare.Task{Instance: inst.file, Problem: inst.problem,
			Constructor: o.search.constructor, LocalSearch: o.search.localSearch, Config: o.search.config}
		tasks[i].Config.Seed += uint64(i)
	}
	talk := a.quietly(o.output.quiet)
	show, stop := talk.showCount("searches")
	c := searchResults{outcomes: make([]*compare.Outcome, len(tasks))}
	err := clusterExecutor{app: talk, clusterOptions: o.remote.clusterOptions}.Execute(ctx, tasks, func(outcome compare.Outcome) error {
		defer func() { show(c.ended, len(tasks)) }()
		return c.take(outcome)
	})
	if stop(); errors.Is(err, errDecided) {
		err = nil
	}
	best, failure := c.best(tasks)
	if ctx.Err() == nil {
		return best, errors.Join(err, failure)
	}
	if best.Stop == "" { // Even so there is an answer: a search whose context has ended gives one at once.
		return grasp.Run(ctx, inst.problem, o.search.config)
	}
	best.Stop = grasp.StopInterrupted
	return best, failure
}

// A searchResults gathers searches. It ends at the first, in order of seeds, that reaches
// the target or a proof, so the answer does not depend on which worker is faster.
type searchResults struct {
	outcomes     []*compare.Outcome // by seed
	ended, inRow int                // in all, and from the first without a gap
}

var errDecided = errors.New("the later searches are not needed")

func (c *searchResults) take(outcome compare.Outcome) error {
	c.outcomes[outcome.Task] = &outcome
	for c.ended++; c.inRow < len(c.outcomes) && c.outcomes[c.inRow] != nil; c.inRow++ {
		if stop := c.outcomes[c.inRow].Result.Stop; stop == grasp.StopOptimal || stop == grasp.StopTarget {
			c.outcomes = c.outcomes[:c.inRow+1]
			return errDecided
		}
	}
	return nil
}

// best prefers the higher value, then the lower cost, then the earlier seed. Its
// error is that of the first search that failed.
func (c *searchResults) best(tasks []compare.Task) (best grasp.Result, err error) {
	for _, o := range c.outcomes {
		switch {
		case o == nil:
		case o.Err != nil && err == nil:
			err = fmt.Errorf("%s: %w", tasks[o.Task], o.Err)
		case o.Err != nil:
		case best.Stop == "" || o.Result.Value > best.Value || o.Result.Value == best.Value && o.Result.Cost < best.Cost:
			best = o.Result
		}
	}
	for _, o := range c.outcomes {
		if o != nil && o.Err == nil && o.Result.Bound >= best.Value {
			best.Bound = min(best.Bound, o.Result.Bound)
		}
	}
	best.Optimal = best.Bound == best.Value
	return best, err
}
