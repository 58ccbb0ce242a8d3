package explore

import (
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// guard keeps other web sites away from the model. A site can point its own name
// at this machine, but the Host header then still carries that name.
func guard(host string, next http.Handler) http.Handler {
	next = http.NewCrossOriginProtection().Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := (&url.URL{Host: r.Host}).Hostname()
		_, err := netip.ParseAddr(name)
		named := name != "" && (strings.EqualFold(name, "localhost") || strings.EqualFold(name, host))
		if err != nil && !named {
			http.Error(w, "acton explore does not answer to this host name. Use the address that it printed.", http.StatusForbidden)
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		next.ServeHTTP(w, r)
	})
}
