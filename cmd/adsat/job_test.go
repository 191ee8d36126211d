package main

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
)

func TestARunningJobStopsOnceAnotherHasSettledTheWhole(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for the job to look")
	}
	t.Parallel()
	f := &folder{path: t.TempDir(), id: strings.Repeat("0", 64)}
	ctx, stop := context.WithCancelCause(t.Context())
	stopOnceSettled(ctx, stop, f)
	if err := f.saveResult(decisive, 2, decisive, func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if <-ctx.Done(); !errors.Is(context.Cause(ctx), errSettled) {
		t.Error(context.Cause(ctx))
	}
}

func TestEveryCutOrChangedByteBreaksASeal(t *testing.T) {
	var whole strings.Builder
	if err := seal(&whole, "two words", func(w io.Writer) error {
		_, err := io.WriteString(w, "the body")
		return err
	}); err != nil {
		t.Fatal(err)
	}
	open := func(content string) (sealed, error) { return unseal(strings.NewReader(content), int64(len(content))) }
	content := whole.String()
	if s, err := open(content); err != nil || len(s.words) != 2 || s.body.Size() != int64(len("the body")) {
		t.Fatalf("read %+v: %v", s, err)
	}
	for i := range len(content) {
		for _, broken := range []string{content[:i], content[:i] + string([]byte{content[i] ^ 1}) + content[i+1:]} {
			if _, err := open(broken); !errors.Is(err, errDamaged) {
				t.Errorf("%q gives %v", broken, err)
			}
		}
	}
}
