package io.github.junitpyodide.internal.interpreter.exchange;

import static io.github.junitpyodide.internal.interpreter.exchange.ScriptedGuest.done;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class WatchdogTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final String BUSY = "{'type':'computing','busy':true}";
  private static final String IDLE = "{'type':'computing','busy':false}";
  private static final String ASK = "{'type':'askLimit','frames':[],'expected':true}";

  private final ScriptedGuest guest = new ScriptedGuest();

  @Test
  void signalsUntilPythonAsksAndThenLetsItEnd() {
    Overrun overrun = guest.sends(10_120, ASK).sends(11_000, done(1)).exchange().overrun();
    assertThat(guest.signals()).map(Duration::toMillis).containsExactly(10_000L, 10_050L, 10_100L);
    assertThat(overrun.limit()).contains("longer than 10 s");
    assertThat(overrun.expected()).as("code may expect a CPU limit alone").isFalse();
    assertThat(guest.killedAt()).isNull();
  }

  @Test
  void killsAfterTheGracePeriod() {
    assertThat(guest.exchange().overrun().killed()).isTrue();
    assertThat(guest.killedAt()).hasSeconds(12);
  }

  @Test
  void theWaitEndsEvenIfTheEngineNeverConfirmsTheKill() {
    assertThat(guest.ignoresKill().exchange().reply()).isInstanceOf(Crashed.class);
    assertThat(Duration.ofNanos(guest.now())).isEqualTo(Connection.TO_END.plusSeconds(12));
  }

  @Test
  void describingAnErrorGetsMoreTime() {
    guest.sends(10_010, ASK).sends(10_020, "{'type':'describingError'}").sends(25_000, done(1));
    assertThat(guest.exchange().overrun().killed()).isFalse();
  }

  @Test
  void theLongestSleepEndsAtTheLimit() {
    guest.sends(1, "{'type':'sleep','nanos':" + Long.MAX_VALUE + "}").sends(10_010, done(1));
    assertThat(guest.exchange().overrun()).isNotNull();
    assertThat(guest.answers()).containsExactly("{'type':'errno','errno':'EINTR'}");
  }

  @Test
  void aCpuLimitCountsNeitherAwaitsNorSleeps() {
    guest
        .sends(0, BUSY)
        .sends(300, IDLE)
        .sends(2000, BUSY)
        .sends(2300, "{'type':'sleep','nanos':3000000000}")
        .sends(5710, ASK)
        .sends(5720, done(1));
    Overrun overrun = guest.exchange(TIMEOUT, new CpuBudget(Duration.ofSeconds(1))).overrun();
    assertThat(guest.signals()).containsExactly(Duration.ofMillis(5700));
    assertThat(overrun.expected()).isTrue();
  }

  @Test
  void callsShareACpuLimit() {
    CpuBudget budget = new CpuBudget(Duration.ofSeconds(1));
    guest.sends(0, BUSY).sends(700, done(1)).sends(701, BUSY).sends(1020, done(2));
    assertThat(guest.exchange(TIMEOUT, budget).overrun()).isNull();
    assertThat(guest.exchange(TIMEOUT, budget).overrun().limit()).contains("@CpuLimit of 1 s");
  }

  @Test
  void aLateSignalRaisesNothing() {
    assertThat(guest.sends(1, ASK).sends(2, done(1)).exchange().overrun()).isNull();
    assertThat(guest.answers()).containsExactly("{'type':'limit','limit':null}");
  }

  @Test
  void anInterruptOfTheThreadIsPassedOnAndKept() {
    Thread.currentThread().interrupt();
    Overrun overrun = guest.sends(10, done(1)).exchange().overrun();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(overrun.limit()).contains("interrupted");
    assertThat(guest.signals()).containsExactly(Duration.ZERO);
  }
}
