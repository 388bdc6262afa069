package main

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const day, year = 86400, 365 * 86400

// writePayments writes ten payments for each account, at random times of a year. One end in five
// is among a thousandth of the accounts, the hubs, whose shares fall as 1/rank. For each thousand
// accounts it plants a ring of 3 to 6, and returns the size of each by its first account.
func writePayments(path string, accounts int) (planted map[int]int) {
	const start, thousand = 1_700_000_000, 1000
	random, file := testgraph.Random(1), harness.Must(os.Create(path))
	out := bufio.NewWriter(file)
	account := func() int {
		if random.IntN(5) > 0 {
			return random.IntN(accounts)
		}
		return thousand * int(math.Pow(float64(accounts/thousand), random.Float64()))
	}
	fmt.Fprintln(out, "payer,payee,at")
	for range 10 * accounts {
		fmt.Fprintf(out, "%d,%d,%d\n", account(), account(), start+random.IntN(year))
	}
	planted = map[int]int{}
	for range accounts / thousand {
		first, step, size, at := random.IntN(accounts), 1+random.IntN(accounts/7), 3+random.IntN(4), start+random.IntN(year)
		for i := range size {
			fmt.Fprintf(out, "%d,%d,%d\n", (first+i*step)%accounts, (first+(i+1)%size*step)%accounts, at)
			at += random.IntN(day)
		}
		planted[first] = size
	}
	harness.Check(errors.Join(out.Flush(), file.Close()))
	return planted
}

// countFound counts the planted rings whose first account has a cycle that is no longer, in the
// CSV of a cycles or a rings job. Both have the length second.
func countFound(path string, planted map[int]int) int {
	file := harness.Must(os.Open(path))
	defer func() { harness.Check(file.Close()) }()
	rows, found := harness.Must(csv.NewReader(file).ReadAll()), map[int]bool{}
	for _, row := range rows[1:] {
		if row[1] == "" {
			continue
		}
		list := "[" + row[0] + "]"
		if rows[0][0] == "ring" {
			list = row[2]
		}
		var accounts []int
		harness.Check(json.Unmarshal([]byte(list), &accounts))
		if harness.Must(strconv.Atoi(row[1])) <= planted[accounts[0]] {
			found[accounts[0]] = true
		}
	}
	return len(found)
}

func atScale() {
	harness.Heading("Job", "Payments", "Time", "Against a tenth", "Memory", "Nodes on a cycle", "Planted rings found")
	edges, result, tenth := harness.Scratch("payments.csv"), harness.Scratch("result.csv"), map[string]float64{}
	for _, size := range []struct{ accounts, tries int }{{100_000, 3}, {1_000_000, 2}} {
		planted := writePayments(edges, size.accounts)
		for _, job := range []string{"cycles", "rings"} {
			outcome := fastest(size.tries, nil, job, "--from", edges, "--source", "payer", "--target", "payee", "--directed",
				"--time", "at", "--window", "7d", "--max-distance", "6", "--to", result)
			found, ratio := countFound(result, planted), ""
			harness.Agree("planted rings", found, len(planted))
			if tenth[job] > 0 {
				ratio = harness.Ratio(outcome.Wall, tenth[job])
			}
			tenth[job] = outcome.Wall
			harness.Row("`"+job+"`", fmt.Sprint(10*size.accounts), phases(outcome), ratio, harness.Size(outcome.PeakMemory),
				fmt.Sprint(outcome.OnCycle), fmt.Sprint(found, " of ", len(planted)))
		}
	}
}
