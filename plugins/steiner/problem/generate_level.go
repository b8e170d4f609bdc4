package problem

import (
	"fmt"
	"math/rand/v2"

	"github.com/optarium/optarium/sdk"
)

var platformLevel = sdk.Generator[Instance]{
	Name:    "platformer",
	Summary: "a level of platforms that fall after one visit; the start, the goal and those with coins are terminals",
	Params: []sdk.Param{
		{Name: "rooms", Type: sdk.IntParam, Default: "5", Min: "1", Max: "2000000", Help: "how many; each has about six platforms"},
		shareParam("coins", "1/2", "the chance that a platform holds a coin"),
		shareParam("traps", "0", "the chance that a room lacks a platform; without traps, a round trip exists"),
	},
	Generate: func(random *rand.Rand, params sdk.Params) (*Instance, error) {
		l := &level{draft: draft{random: random}}
		l.hasCoin = l.chance(params.Number("coins"))
		isTrap := l.chance(params.Number("traps"))
		rooms := []func(trap bool){l.stairs, l.gallery, l.shaft}
		l.add(-3, 0, true)
		for range params.Int("rooms") {
			rooms[random.IntN(len(rooms))](isTrap())
		}
		l.add(l.door, l.door+3, true)
		in := l.instance()
		for i, v := range l.intervals {
			kind := "ledge"
			if v.Terminal {
				kind = "coin"
			}
			in.Labels = append(in.Labels, fmt.Sprintf("%s %d", kind, i))
		}
		in.Labels[0], in.Labels[len(in.Labels)-1] = "start", "goal"
		return in, nil
	},
}

// level is a row of rooms. Unless it is a trap, a room has two disjoint ways
// from door to door that together visit all its platforms.
type level struct {
	draft
	door    int64 // where the next room begins
	hasCoin func() bool
}

func (l *level) platform(left, right int64) { l.add(left, right, l.hasCoin()) }

// stairs has two flights of steps. A trap has only one.
func (l *level) stairs(trap bool) {
	exit := l.door + l.between(12, 24)
	for flight := range 2 {
		for x := l.door; x < exit && (flight == 0 || !trap); {
			next := min(exit, x+l.between(4, 9))
			l.platform(max(l.door, x-1), next)
			x = next
		}
	}
	l.door = exit
}

// gallery has small coin platforms that are reached only from long ones. A trap has one long one too few.
func (l *level) gallery(trap bool) {
	coins := l.between(2, 3)
	exit := l.door + 5*coins + 3
	for i := range coins {
		l.add(l.door+5*i+3, l.door+5*i+5, true)
	}
	for i := range coins + 2 {
		if i > 0 || !trap {
			l.platform(l.door, exit)
		}
	}
	l.door = exit
}

// shaft has platforms stacked above each other. A trap has a single way out.
func (l *level) shaft(trap bool) {
	middle := l.door + l.between(4, 6)
	exit := middle + l.between(4, 6)
	for range 2 {
		l.platform(l.door, middle+l.between(0, 2))
	}
	for range l.between(1, 3) {
		l.platform(middle-l.between(1, 3), middle+l.between(1, 3))
	}
	if l.platform(middle-1, exit); !trap {
		l.platform(middle, exit)
	}
	l.door = exit
}
