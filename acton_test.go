package acton_test

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"acton"
)

func verified(ctx context.Context, t *testing.T, name string, o acton.Options) *acton.Result {
	t.Helper()
	model, err := acton.Load("examples/"+name, o)
	if err != nil {
		t.Fatal(err)
	}
	result, err := model.Verify(ctx)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAVerifiedModelHasReportsButNoTrace(t *testing.T) {
	result := verified(t.Context(), t, "bridge.act", acton.Options{Step: "handler"})
	var text, object strings.Builder
	if err := errors.Join(result.WriteText(&text), result.WriteJSON(&object)); err != nil {
		t.Fatal(err)
	}
	if result.Verdict != acton.Verified || !strings.Contains(text.String(), "--step handler") || !strings.Contains(object.String(), `"EastCrosses"`) {
		t.Errorf("%s\n%s\n%s", result.Verdict, text.String(), object.String())
	}
	if result.SaveTrace(t.Context(), filepath.Join(t.TempDir(), "a.dot")) == nil {
		t.Error("a trace was written")
	}
}

func TestACancelledSearchIsInconclusive(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	if result := verified(ctx, t, "philosophers_fixed.act", acton.Options{}); result.Verdict != acton.Inconclusive || result.Reason != "enough" {
		t.Errorf("%s: %s", result.Verdict, result.Reason)
	}
}

func TestAnUnknownModeIsRefused(t *testing.T) {
	for _, o := range []acton.Options{{Step: "leap"}, {Overflow: "block"}} {
		if _, err := acton.Load("examples/bridge.act", o); err == nil {
			t.Errorf("%+v was taken", o)
		}
	}
}
