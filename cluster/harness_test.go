package cluster_test

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/grasp/grasp/command"
	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// The test binary serves as several programs, so the tests can kill real processes.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"grasp": func() { command.Main(command.Plugins{}) },
		"grasp-probe": func() {
			command.Main(command.Plugins{LocalSearches: []command.LocalSearch{{Name: "probe",
				New: func(*command.Params) (localsearch.LocalSearch, error) { return localsearch.Func(probe), nil }}}})
		},
		"route":       routeProgram,
		"nats-server": stockServer,
	})
}

// natsServer is the server's program. $GRASP_NATS_SERVER names another, such as an older one.
var natsServer = cmp.Or(os.Getenv("GRASP_NATS_SERVER"), "nats-server")

// stockServer does what the main of nats-server does.
func stockServer() {
	options, err := server.ConfigureOptions(flag.NewFlagSet("nats-server", flag.ExitOnError), os.Args[1:], nil, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	s, err := server.NewServer(options)
	if err != nil {
		log.Fatal(err)
	}
	s.ConfigureLogger()
	s.Start()
	s.WaitForShutdown()
}

var probeCalls atomic.Int64

// probe is swap, and says "probe" at each call. In call number $HOLD it says "holding",
// and waits for the file "go-on". With $FAULT it panics or ends the process.
func probe(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
	fmt.Fprintln(os.Stderr, "probe.")
	switch os.Getenv("FAULT") {
	case "panic":
		panic("a fault in the plug-in")
	case "exit":
		os.Exit(3)
	}
	if strconv.FormatInt(probeCalls.Add(1), 10) == os.Getenv("HOLD") {
		fmt.Fprintln(os.Stderr, "holding")
		for _, err := os.Stat("go-on"); err != nil && ctx.Err() == nil; _, err = os.Stat("go-on") {
			time.Sleep(5 * time.Millisecond)
		}
	}
	return localsearch.Swap{}.Improve(ctx, s, random)
}

// A lab is a folder in which a test runs processes. All of them keep to loopback.
type lab struct {
	*testing.T
	dir string
}

func newLab(t *testing.T) lab {
	t.Parallel()
	l := lab{t, t.TempDir()}
	l.must(os.CopyFS(l.dir, os.DirFS("../testdata/random")))
	return l
}

func (l lab) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l lab) write(name, text string) {
	l.Helper()
	l.must(os.WriteFile(filepath.Join(l.dir, name), []byte(text), 0o600))
}

func (l lab) read(name string) string {
	data, _ := os.ReadFile(filepath.Join(l.dir, name)) // What is not there yet is empty.
	return string(data)
}

// A process writes to files, which can be read while it runs.
type process struct {
	lab
	cmd            *exec.Cmd
	stdout, stderr string
	ended          chan struct{}
}

// start runs a line of words: any NAME=VALUE, the program, and its arguments.
func (l lab) start(line string) *process {
	l.Helper()
	words, env := strings.Fields(line), []string{"GORACE=atexit_sleep_ms=0", "TMPDIR=" + l.dir}
	for strings.Contains(words[0], "=") {
		env, words = append(env, words[0]), words[1:]
	}
	create := func() *os.File {
		f, err := os.CreateTemp(l.dir, "output")
		l.must(err)
		l.Cleanup(func() { _ = f.Close() })
		return f
	}
	stdout, stderr := create(), create()
	p := &process{l, exec.Command(words[0], words[1:]...), filepath.Base(stdout.Name()), filepath.Base(stderr.Name()), make(chan struct{})}
	p.cmd.Dir, p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = l.dir, env, stdout, stderr
	l.must(p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // The exit code tells.
		close(p.ended)
	}()
	l.Cleanup(func() {
		p.kill()
		if log := l.read(p.stderr); l.Failed() || strings.Contains(log, "DATA RACE") {
			l.Errorf("$ %s\n%s", line, strings.ReplaceAll(log, "probe.\n", ""))
		}
	})
	return p
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // It may have ended.
	<-p.ended
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// patience only keeps a broken test from hanging.
const patience = 90 * time.Second

func (p *process) exits(code int) *process {
	p.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.Fatalf("%s does not end", p.cmd)
	}
	if got := p.cmd.ProcessState.ExitCode(); got != code {
		p.Fatalf("%s ended with %d, want %d", p.cmd, got, code)
	}
	return p
}

// says waits for a pattern on standard error, and returns its last group.
func (p *process) says(pattern string) (group string) {
	p.Helper()
	p.until("the words "+pattern, func() bool {
		match := regexp.MustCompile(pattern).FindStringSubmatch(p.read(p.stderr))
		if match != nil {
			group = match[len(match)-1]
		}
		return match != nil
	})
	return group
}

func (p *process) probes() int { return strings.Count(p.read(p.stderr), "probe.\n") }

func (l lab) until(what string, holds func() bool) {
	l.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			l.Fatalf("waited in vain for %s", what)
		}
	}
}

// server starts nats-server on a free port, and returns its URL.
func (l lab) server(flags string) (*process, string) {
	l.Helper()
	p := l.start(natsServer + " -js -a 127.0.0.1 -p -1 -sd store " + flags)
	return p, "nats://" + p.says(`(?s)client connections on (127\.0\.0\.1:\d+).*Server is ready`)
}

// relay returns a URL that outlasts a server. A server that came back on its old
// port might find it taken, so the relay holds one port throughout the test and
// passes connections on to the server given last, or drops them if that is "".
func (l lab) relay() (url string, forwardTo func(serverURL string)) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	l.must(err)
	l.Cleanup(func() { _ = listener.Close() })
	var target atomic.Pointer[string]
	pass := func(client net.Conn) {
		defer client.Close()
		address, ok := strings.CutPrefix(*target.Load(), "nats://")
		if !ok {
			return
		}
		if server, err := net.Dial("tcp", address); err == nil {
			go func() { _, _ = io.Copy(server, client); _ = server.Close() }()
			_, _ = io.Copy(client, server) // until either end closes
		}
	}
	target.Store(new(""))
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go pass(client)
		}
	}()
	return "nats://" + listener.Addr().String(), func(serverURL string) { target.Store(&serverURL) }
}

// overhear returns a function that waits for the next message on a subject.
func (l lab) overhear(url, subject string) (next func() string) {
	l.Helper()
	conn, err := nats.Connect(url, nats.Timeout(patience))
	l.must(err)
	l.Cleanup(conn.Close)
	subscription, err := conn.SubscribeSync(subject)
	l.must(errors.Join(err, conn.FlushTimeout(patience)))
	return func() string {
		l.Helper()
		msg, err := subscription.NextMsg(patience)
		l.must(err)
		return string(msg.Data)
	}
}

// leftClean checks that a server holds nothing.
func (l lab) leftClean(url string) {
	l.Helper()
	if n := l.streams(url); n != 0 {
		l.Errorf("%d streams were left on the server", n)
	}
}

// streams returns the number of streams on a server.
func (l lab) streams(url string) int {
	l.Helper()
	conn, err := nats.Connect(url, nats.Timeout(patience))
	l.must(err)
	defer conn.Close()
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(patience))
	l.must(err)
	info, err := js.AccountInfo(l.Context())
	l.must(err)
	return info.Streams
}

// sameAsLocal checks that a folder has a line for each run, with the answer that
// this machine gives to the same command.
func (l lab) sameAsLocal(dir, command string) {
	l.Helper()
	l.start(command + " --out local-" + dir).exits(0)
	want := l.answers("local-" + dir)
	if diff := gocmp.Diff(want, l.answers(dir)); diff != "" {
		l.Errorf("the answers differ from the local ones:\n%s", diff)
	}
	if lines := strings.Count(l.read(dir+"/runs.jsonl"), "\n"); lines != len(want) || lines == 0 {
		l.Errorf("%s has %d lines for %d runs", dir, lines, len(want))
	}
}

func (l lab) answers(dir string) []compare.Record {
	results, err := compare.Load(filepath.Join(l.dir, dir))
	l.must(err)
	records := results.Records()
	for i := range records {
		r := &records[i]
		r.Seconds, r.BestSeconds, r.CPUSeconds = 0, 0, 0
		for j := range r.History {
			r.History[j].Seconds = 0
		}
	}
	return records
}
