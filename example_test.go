package acton_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"acton"
)

func Example() {
	ctx := context.Background()
	model, err := acton.Load("examples/bridge_broken.act", acton.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := model.Verify(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s\n", result.Verdict, result.Reason)

	path := filepath.Join(os.TempDir(), fmt.Sprintf("bridge%d.dot", os.Getpid()))
	if err := result.SaveTrace(ctx, path); err != nil {
		log.Fatal(err)
	}
	fmt.Println("trace written:", os.Remove(path) == nil)
	// Output:
	// violated: the invariant Exclusion is false
	// trace written: true
}
