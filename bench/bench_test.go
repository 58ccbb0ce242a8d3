package main

import (
	"context"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestThePeersCountsAreReadOnlyFromASearchWithoutErrors(t *testing.T) {
	const spin = "depth reached 19, errors: 0\n   893440 states, stored\n  1597547 states, matched\n" +
		"  2490987 transitions (= stored+matched)\n\npan: elapsed time 1.43 seconds\n"
	const rumur = "thread 0: 890000 states explored in 2s\n\tNo error found.\n\n\t893439 states, 2490985 rules fired in 2s.\n"
	want := outcome{"verified", 893439, 2490985}
	var m measure
	if err := readRumur(rumur, &m); err != nil || m.outcome != want {
		t.Errorf("Rumur: got %+v, %v", m, err)
	}
	m = measure{}
	if err := readSpin(spin, &m); err != nil || m.outcome != want || m.seconds != 1.43 {
		t.Errorf("SPIN: got %+v, %v", m, err)
	}
	if readSpin(strings.Replace(spin, "errors: 0", "errors: 1", 1), &m) == nil || readRumur(strings.Replace(rumur, "No error", "1 error(s)", 1), &m) == nil {
		t.Error("a search with errors was taken")
	}
}

func TestAWrongCountOrVerdictFailsTheCheck(t *testing.T) {
	want := outcome{"verified", 1000, 2000}
	for _, got := range []outcome{{"verified", 1001, 2000}, {"verified", 1000, 1999}, {"inconclusive", 1000, 2000}} {
		if got.check(want, 0) == nil {
			t.Errorf("%+v passed", got)
		}
	}
	if err := want.check(outcome{Verdict: "verified"}, 0); err != nil {
		t.Errorf("with the counts unknown: %v", err)
	}
}

func TestEveryModelHasAHeaderThatSaysWhatToExpect(t *testing.T) {
	b := &bench{root: "..", only: regexp.MustCompile("")}
	top, _ := filepath.Glob("*.act")
	below, _ := filepath.Glob("*/*.act")
	rebeca, _ := filepath.Glob("*/*.rebeca")
	for _, path := range slices.Concat(top, below, rebeca) {
		m, err := b.model(strings.TrimSuffix(path, filepath.Ext(path)))
		if counted := m.want.Verdict == "verified" && filepath.Dir(path) != "reduced"; err != nil || m.want.Verdict == "" || counted && m.want.States == 0 {
			t.Errorf("%s: got %+v, %v", path, m, err)
		}
	}
	if len(top) == 0 || len(below) == 0 {
		t.Error("found no models")
	}
}

func TestAMissingPeerIsNamedWithItsPackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := findPeers(); err == nil || !strings.Contains(err.Error(), "apt-get install spin rumur gcc") {
		t.Errorf("got %v", err)
	}
}

func TestBadFlagsAreRefusedBeforeAnythingRuns(t *testing.T) {
	for args, want := range map[string]string{
		"-parts speed": `no part "speed"`, "-runs 0": "at least 1", "-models (": "-models", "peers": "unexpected argument",
	} {
		if err := run(context.Background(), strings.Fields(args), io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", args, err)
		}
	}
}
