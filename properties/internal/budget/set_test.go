package budget

import (
	"math/rand/v2"
	"testing"
)

func TestRanksNumberTheMembersInOrder(t *testing.T) {
	b, r := New(t.Context(), 0), rand.New(rand.NewPCG(1, 2))
	for _, oneIn := range []int{1, 2, 7, 100, 3000} {
		set, _ := NewSet(&b, 50_000)
		var members []uint64
		for n := range uint64(50_000) {
			if r.IntN(oneIn) == 0 {
				set.Add(n)
				members = append(members, n)
			}
		}
		ranked, err := set.Ranked(&b)
		if err != nil || ranked.Len != len(members) {
			t.Fatalf("got %d members of %d, %v", ranked.Len, len(members), err)
		}
		for rank, n := range members {
			if ranked.Rank(n) != uint32(rank) || ranked.Member(uint32(rank)) != n {
				t.Fatalf("member %d of rank %d: got %d and %d", n, rank, ranked.Member(uint32(rank)), ranked.Rank(n))
			}
		}
	}
}
