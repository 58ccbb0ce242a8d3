package broker

import (
	"strings"
	"testing"

	"acton/internal/exchange"
)

// Only the settings are made, so nothing listens even if the guard is broken.
func TestAServerIsNotOpenToOthersWithoutCredentials(t *testing.T) {
	for address, open := range map[string]bool{
		"127.0.0.1:0": false, "localhost:4222": false, "[::1]:4222": false,
		":4222": true, "0.0.0.0:4222": true, "[::]:4222": true, "192.0.2.1:4222": true, "host.invalid:4222": true,
	} {
		_, err := (&ServerOptions{Address: address, Access: &exchange.Access{}}).configure()
		if (err != nil) != open || open && !strings.Contains(err.Error(), "needs credentials") {
			t.Errorf("%s without credentials gives %v", address, err)
		}
		options, err := (&ServerOptions{Address: address, Access: &exchange.Access{Token: "t"}}).configure()
		if err != nil || options.Authorization != "t" {
			t.Errorf("%s with a token gives %v", address, err)
		}
	}
	for _, half := range []exchange.Access{{User: "u"}, {Password: "p"}, {CA: "ca.pem"}, {Credentials: "user.creds"}} {
		if _, err := (&ServerOptions{Address: ":4222", Access: &half}).configure(); err == nil {
			t.Errorf("%+v passes for credentials", half)
		}
	}
}
