package cluster_test

import (
	"context"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nkeys"

	"github.com/grasp/grasp/cluster"
	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// anyStrategies are randomized greedy without a local search, whatever the names.
func anyStrategies(string, string) (construct.Constructor, localsearch.LocalSearch, error) {
	return construct.Randomized{Repeats: 1}, localsearch.None{}, nil
}

// serve runs a worker in this process until the test ends.
func serve(tb testing.TB, w cluster.Worker) {
	w.Strategies = anyStrategies
	var running sync.WaitGroup
	tb.Cleanup(running.Wait)
	running.Go(func() {
		if err := w.Run(tb.Context()); err != nil {
			tb.Error(err)
		}
	})
}

// tasksOf returns n tasks that differ in their seeds.
func tasksOf(p *problem.Problem, n int, config grasp.Config) (tasks []compare.Task) {
	config.NoBound, config.IgnoreProof = true, true
	for config.Seed = range uint64(n) {
		tasks = append(tasks, compare.Task{Instance: "p", Problem: p, Constructor: "c", LocalSearch: "l", Config: config})
	}
	return tasks
}

func smallProblem(tb testing.TB) *problem.Problem {
	return testkit.Random(tb, problem.Random{Elements: 200, Sets: 80, MeanSize: 12}, 12, 1)
}

// execute checks that each task has one outcome, and returns them in order.
func execute(tb testing.TB, c cluster.Coordinator, tasks []compare.Task) []compare.Outcome {
	ctx, cancel := context.WithTimeout(tb.Context(), patience)
	defer cancel()
	var outcomes []compare.Outcome
	err := c.Execute(ctx, tasks, func(o compare.Outcome) error {
		outcomes = append(outcomes, o)
		return o.Err
	})
	slices.SortFunc(outcomes, func(a, b compare.Outcome) int { return a.Task - b.Task })
	if err != nil || len(outcomes) != len(tasks) {
		tb.Fatalf("got %d outcomes of %d tasks, and %v", len(outcomes), len(tasks), err)
	}
	for i, o := range outcomes {
		if o.Task != i || o.Result.Seed != tasks[i].Config.Seed {
			tb.Fatalf("outcome %d is %+v", i, o)
		}
	}
	return outcomes
}

func TestWorkerOfAnotherVersion(t *testing.T) {
	_, url := newLab(t).server("")
	access, left := cluster.Access{URL: url}, make(chan string, 1)
	serve(t, cluster.Worker{Access: access, Version: "v1", Note: func(line string) {
		if strings.Contains(line, "taking") {
			t.Errorf("the worker of v1 is %s", line)
		} else if strings.Contains(line, "leaving") {
			left <- line
		}
	}})
	var coordinator sync.WaitGroup
	defer coordinator.Wait()
	coordinator.Go(func() {
		select {
		case line := <-left:
			if !strings.HasSuffix(line, "it needs version v2, and this is v1") {
				t.Errorf("the worker says %q", line)
			}
			serve(t, cluster.Worker{Access: access, Version: "v2"})
		case <-time.After(patience):
		}
	})
	execute(t, cluster.Coordinator{Access: access, Version: "v2"}, tasksOf(smallProblem(t), 2, grasp.Config{Iterations: 1}))
}

func TestWorkerStoppedWhileItWaitsForTheServer(t *testing.T) {
	// A socket that is connected keeps its port, and nothing listens there.
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	placeholder, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer placeholder.Close()

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var said string
	w := cluster.Worker{Access: cluster.Access{URL: placeholder.LocalAddr().String()}, Strategies: anyStrategies, Note: func(line string) {
		said = line
		stop()
	}}
	if err := w.Run(ctx); err != nil || !strings.Contains(said, "does not answer; waiting") {
		t.Errorf("got %v after %q, want a note and no error", err, said)
	}
}

// A stand-in for a faulty worker answers each task wrongly the first time, and
// sends each true result once more.
func TestWrongAndRepeatedResults(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	conn, err := nats.Connect(url, nats.NoEcho())
	l.must(err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	l.must(err)
	var seen sync.Map
	_, err = conn.Subscribe("grasp.>", func(msg *nats.Msg) {
		words := strings.Split(msg.Subject, ".")
		subject := "grasp.results." + words[2] + "." + words[len(words)-1]
		if words[1] == "results" {
			_, _ = js.PublishAsync(subject, msg.Data) // The stream may be gone.
		} else if _, again := seen.LoadOrStore(subject, true); !again {
			_, _ = js.PublishAsync(subject, []byte(`{"sets": [0], "result": {"value": 200, "bound": 200, "iterations": 1}}`))
		}
	})
	l.must(err)
	l.must(conn.Flush())

	const n = 20
	refused := 0
	coordinator := cluster.Coordinator{Access: cluster.Access{URL: url}}
	coordinator.Note = func(line string) {
		if strings.Contains(line, "the worker's answer is wrong") {
			if refused++; refused == n {
				serve(t, cluster.Worker{Access: coordinator.Access})
			}
		}
	}
	for i, o := range execute(t, coordinator, tasksOf(smallProblem(t), n, grasp.Config{Iterations: 1})) {
		if len(o.Result.Selected) != 12 {
			t.Errorf("outcome %d is %+v", i, o)
		}
	}
}

func TestTLSAndLogins(t *testing.T) {
	l := newLab(t)
	https := httptest.NewTLSServer(nil) // for its certificate, which is made out to 127.0.0.1
	https.Close()
	key, err := x509.MarshalPKCS8PrivateKey(https.TLS.Certificates[0].PrivateKey)
	l.must(err)
	l.write("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: https.Certificate().Raw})))
	l.write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	user, err := nkeys.CreateUser()
	l.must(err)
	seed, _ := user.Seed()
	public, _ := user.PublicKey()
	l.write("user.nk", string(seed))
	l.write("users.conf", fmt.Sprintf("authorization { users: [{nkey: %s}, {user: me, password: mine}] }", public))
	_, url := l.server("-c users.conf --tls --tlscert cert.pem --tlskey key.pem")

	l.start(worker + url + " --nats-nkey user.nk").exits(1).says("certificate")
	l.start(worker + url + " --nats-ca cert.pem").exits(1).says("(?i)authorization violation")
	l.start(worker + url + " --nats-ca cert.pem --nats-nkey user.nk")
	l.start("NATS_CA=cert.pem NATS_USER=me NATS_PASSWORD=mine " + oneProbe + " --nats " + url).exits(0)
}

func TestCredentialsFile(t *testing.T) {
	l := newLab(t)
	identity := func(create func() (nkeys.KeyPair, error)) (nkeys.KeyPair, string) {
		pair, err := create()
		l.must(err)
		public, err := pair.PublicKey()
		l.must(err)
		return pair, public
	}
	sign := func(claims jwt.Claims, by nkeys.KeyPair) string {
		token, err := claims.Encode(by)
		l.must(err)
		return token
	}
	operator, operatorID := identity(nkeys.CreateOperator)
	_, systemID := identity(nkeys.CreateAccount)
	account, accountID := identity(nkeys.CreateAccount)
	user, userID := identity(nkeys.CreateUser)
	claims := jwt.NewAccountClaims(accountID)
	claims.Limits.DiskStorage = jwt.NoLimit
	l.write("operator.conf", fmt.Sprintf("operator: %s\nsystem_account: %s\nresolver: MEMORY\nresolver_preload: {%[2]s: %s, %s: %s}",
		sign(jwt.NewOperatorClaims(operatorID), operator), systemID, sign(jwt.NewAccountClaims(systemID), operator), accountID, sign(claims, operator)))
	seed, _ := user.Seed()
	credentials, err := jwt.FormatUserConfig(sign(jwt.NewUserClaims(userID), account), seed)
	l.must(err)
	l.write("user.creds", string(credentials))
	_, url := l.server("-c operator.conf")

	l.start(worker + url).exits(1).says("(?i)authorization violation")
	l.start("NATS_CREDS=user.creds " + worker + url)
	l.start(oneProbe + " --nats-creds user.creds --nats " + url).exits(0)
}

func TestWorkersKeepTheRules(t *testing.T) {
	_, url := newLab(t).server("")
	access := cluster.Access{URL: url}
	serve(t, cluster.Worker{Access: access})
	var tasks []compare.Task
	var want []grasp.Result
	testkit.RuledProblems(t, 20, 12, func(p *problem.Problem, _ *rand.Rand) {
		task := tasksOf(p, 1, grasp.Config{Iterations: 3})[0]
		config := task.Config
		config.Constructor, config.LocalSearch, _ = anyStrategies("", "")
		if result, err := grasp.Run(t.Context(), p, config); err == nil {
			tasks, want = append(tasks, task), append(want, result)
		}
	})
	if len(tasks) < 10 {
		t.Fatalf("only %d problems have an answer", len(tasks))
	}
	for i, o := range execute(t, cluster.Coordinator{Access: access}, tasks) {
		if !slices.Equal(o.Result.Selected, want[i].Selected) {
			t.Errorf("under %+v, a worker chose %v, not %v", tasks[i].Problem.Rules(), o.Result.Selected, want[i].Selected)
		}
	}
}
