package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

// table is a row of headings, then rows of cells.
type table [][]string

func (t *table) add(cells ...string) { *t = append(*t, cells) }

// summary makes a table from pairs of a measure and its result.
func summary(cells ...string) table {
	return slices.AppendSeq(table{{"Measure", "Result"}}, slices.Chunk(cells, 2))
}

// print writes a section, without the tables that have no rows.
func (b *bench) print(heading string, tables ...table) {
	fmt.Fprintf(b.out, "\n## %s\n", heading)
	for _, t := range tables {
		if len(t) < 2 {
			continue
		}
		fmt.Fprintf(b.out, "\n| %s |\n|%s\n", strings.Join(t[0], " | "), strings.Repeat("---|", len(t[0])))
		for _, row := range t[1:] {
			fmt.Fprintf(b.out, "| %s |\n", strings.Join(row, " | "))
		}
	}
}

func count(n int64) string { return humanize.Comma(n) }

func ratio(r float64) string {
	if r >= 100 {
		return count(int64(math.Round(r))) + "×"
	}
	return fmt.Sprintf("%.2f×", r)
}

func seconds(s float64) string {
	if s < 0.1 {
		return fmt.Sprintf("%.1f ms", s*1000)
	}
	return fmt.Sprintf("%.2f s", s)
}

func megabytes(bytes int64) string {
	if bytes == 0 {
		return "memory unknown"
	}
	return fmt.Sprintf("%.0f MB", float64(bytes)/1e6)
}

func cost(m measure) string { return seconds(m.seconds) + ", " + megabytes(m.peak) }

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}
