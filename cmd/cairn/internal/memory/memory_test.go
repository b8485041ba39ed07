package memory

import (
	"testing"
	"time"
)

const gibibyte = 1 << 30

func TestAlarmsFollowTheResidentSize(t *testing.T) {
	for _, c := range []struct {
		resident      int64
		full, overrun bool
	}{{gibibyte, false, false}, {gibibyte + 1, true, false}, {gibibyte + gibibyte/10, true, true}} {
		g := &Guard{limit: gibibyte}
		full, overrun := g.Full.Next(), g.Overrun.Next()
		g.judgeResident(c.resident)
		if (full.Err() != nil) != c.full || (overrun.Err() != nil) != c.overrun {
			t.Errorf("at %d bytes: full is %v, and overrun is %v", c.resident, full.Err(), overrun.Err())
		}
		if g.Full.Next().Err() != nil {
			t.Error("later work hears an earlier alarm")
		}
	}
}

func TestLiveDataFillsTheMemoryBeforeTheProcessDoes(t *testing.T) {
	g := &Guard{limit: gibibyte}
	full := g.Full.Next()
	g.judgeLive(gibibyte / 4 * 3)
	if full.Err() != nil {
		t.Error("three quarters should fit")
	}
	g.judgeLive(gibibyte / 8 * 7)
	if full.Err() == nil {
		t.Error("seven eighths leave the collector no room")
	}
}

func TestReadingsAreMoreFrequentNearTheLimit(t *testing.T) {
	g := &Guard{limit: gibibyte}
	if far, near := g.judgeResident(0), g.judgeResident(gibibyte); near <= 0 || near > time.Millisecond || far < 10*near {
		t.Errorf("the pauses are %v and %v", far, near)
	}
}

func TestRoomIsMadeOnceForEachAlarm(t *testing.T) {
	g, calls := &Guard{limit: gibibyte}, 0
	shed := func() { calls++ }
	before := g.MakeRoom(shed)
	g.judgeResident(2 * gibibyte)
	if !before || !g.MakeRoom(shed) || !g.MakeRoom(shed) || calls != 1 {
		t.Errorf("shed was called %d times", calls)
	}
}

func TestThereIsNoRoomUntilDataIsLetGo(t *testing.T) {
	g, data := &Guard{limit: Least}, make([]byte, Usable(Least))
	g.judgeLive(int64(len(data)))
	if g.MakeRoom(func() { data[0]++ }) {
		t.Error("there is room beside data that fills the memory")
	}
	g.nextTry = time.Time{}
	if !g.MakeRoom(func() { data = nil }) {
		t.Error("there is no room without it")
	}
}

func TestTheGaugeReadsBytes(t *testing.T) {
	if resident := newGauge()(); resident < 1<<20 || resident > gibibyte {
		t.Errorf("got %d", resident)
	}
}
