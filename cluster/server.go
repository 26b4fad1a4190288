package cluster

import (
	"cmp"
	"crypto/subtle"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// A Server is a NATS server with JetStream inside this process, for a first try.
// It has no TLS.
type Server struct {
	nats *server.Server
	url  string
}

// ServerOptions are the settings of [Listen].
type ServerOptions struct {
	// Address is HOST:PORT. Port 0 is any free one.
	Address string
	// Token, or User and Password, are what clients must present; if both are given,
	// either will do. Without them, the host must be a loopback address.
	Token, User, Password string
	// Dir is the folder for the streams. It is required.
	Dir string
}

// Listen starts a server.
func Listen(o ServerOptions) (*Server, error) {
	host, port, err := o.hostPort()
	if err != nil {
		return nil, err
	}
	if o.Dir == "" {
		return nil, errors.New("the server needs a folder")
	}
	options := &server.Options{Host: host, Port: port, JetStream: true, StoreDir: o.Dir, NoSigs: true}
	if o.hasLogin() {
		options.CustomClientAuthentication = login(o)
	}
	s, err := server.NewServer(options)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", o.Address, err)
	}
	failed := make(fatalLog, 1)
	s.SetLogger(failed, false, false)
	s.Start()
	if len(failed) == 0 && !s.ReadyForConnections(30*time.Second) {
		failed.Fatalf("the server did not start in time")
	}
	if len(failed) > 0 {
		s.Shutdown()
		return nil, fmt.Errorf("cannot listen on %s: %s", o.Address, <-failed)
	}
	_, bound, _ := net.SplitHostPort(s.Addr().String())
	if ip, err := netip.ParseAddr(host); host == "" || err == nil && ip.IsUnspecified() {
		host = "127.0.0.1"
	}
	return &Server{s, "nats://" + net.JoinHostPort(host, bound)}, nil
}

// Check returns the error that [Listen] would for the address and the login.
func (o ServerOptions) Check() error {
	_, _, err := o.hostPort()
	return err
}

// hostPort reads the address. It looks up no name: a name that resolves to
// loopback now may not do so when the server binds it.
func (o ServerOptions) hostPort() (host string, port int, err error) {
	host, digits, err := net.SplitHostPort(o.Address)
	number, portErr := strconv.ParseUint(digits, 10, 16)
	if err != nil || portErr != nil || strings.ContainsAny(host, "@/") {
		return "", 0, errors.New("the address to listen on must be HOST:PORT, such as 127.0.0.1:4222")
	}
	if host == "localhost" {
		host = "127.0.0.1"
	}
	if (o.User == "") != (o.Password == "") {
		return "", 0, errors.New("the server needs both a user and a password, or neither: set NATS_USER and NATS_PASSWORD")
	}
	if ip, err := netip.ParseAddr(host); !o.hasLogin() && (err != nil || !ip.IsLoopback()) {
		return "", 0, fmt.Errorf("%s is not a loopback address, so the server needs a token: set NATS_TOKEN, or else NATS_USER and NATS_PASSWORD", o.Address)
	}
	return host, cmp.Or(int(number), server.RANDOM_PORT), nil
}

func (o ServerOptions) hasLogin() bool { return o.Token != "" || o.User != "" }

// A login admits a client by token or by password. The server by itself takes only one.
type login ServerOptions

func (l login) Check(client server.ClientAuthentication) bool {
	matches := func(given, want string) bool {
		return want != "" && subtle.ConstantTimeCompare([]byte(given), []byte(want)) == 1
	}
	given := client.GetOpts()
	return matches(given.Token, l.Token) || matches(given.Username, l.User) && matches(given.Password, l.Password)
}

// URL is where this machine reaches the server. It holds no secret.
func (s *Server) URL() string { return s.url }

// Close stops the server. Its folder stays.
func (s *Server) Close() {
	s.nats.Shutdown()
	s.nats.WaitForShutdown()
}

// A fatalLog keeps the server's first fatal error, which it reports in no other way.
type fatalLog chan string

func (l fatalLog) Fatalf(format string, args ...any) {
	select {
	case l <- fmt.Sprintf(format, args...):
	default:
	}
}

func (fatalLog) Noticef(string, ...any) {}
func (fatalLog) Warnf(string, ...any)   {}
func (fatalLog) Errorf(string, ...any)  {}
func (fatalLog) Debugf(string, ...any)  {}
func (fatalLog) Tracef(string, ...any)  {}
