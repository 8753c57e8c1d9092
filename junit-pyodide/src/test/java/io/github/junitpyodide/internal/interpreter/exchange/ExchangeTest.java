package io.github.junitpyodide.internal.interpreter.exchange;

import static io.github.junitpyodide.internal.interpreter.exchange.ScriptedGuest.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.CrashCause;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.UncaughtError;
import io.github.junitpyodide.internal.interpreter.protocol.ProtocolViolationException;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.ConvertedValue;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExchangeTest {
  private final ScriptedGuest guest = new ScriptedGuest();

  private static void assertCrash(ExchangeResult result, CrashCause cause, String text) {
    assertThat(result.reply())
        .isInstanceOfSatisfying(
            Crashed.class,
            crash -> {
              assertThat(crash.cause()).isEqualTo(cause);
              assertThat(crash.error()).contains(text);
            });
  }

  @Test
  void endsWithTheReplyToItsRequest() {
    ExchangeResult result =
        guest
            .sends(1, "{'type':'sync'}")
            .sends(2, "{'type':'uncaughtError','scope':7,'error':'late'}")
            .sends(3, done(1))
            .exchange();
    assertThat(result.reply()).isInstanceOf(Done.class);
    assertThat(result.overrun()).isNull();
    assertThat(result.uncaught()).containsExactly(new UncaughtError(7, "late"));
    assertThat(guest.answers()).containsExactly("{'type':'proceed'}");
    assertThat(guest.connection().isAlive()).isTrue();
  }

  @Test
  void aReplyToAnEarlierRequestIsNoPass() {
    guest.sends(1, done(1)).sends(2, done(1)).sends(3, done(2)).exchange();
    assertCrash(guest.exchange(), CrashCause.PROTOCOL, "replied to request 1 during request 2");
    assertThat(guest.killedAt()).isNotNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {'type':'finished'}                           | the message finished is unknown
      {}                                            | the field type is missing
      []                                            | the field message has the wrong type
      {'type':'done','id':1}                        | the field result is missing
      {'type':'done','id':'1'}                      | the field id has the wrong type
      {'type':'done','id':1,'result':{'type':'ok'}} | the result ok is unknown
      {'type':'computing','busy':null}              | the field busy has the wrong type
      {'type':'sleep','nanos':10000000000000000000} | a message cannot be read
      {'type':'readStdin','size':4294967296}        | the field size is out of range
      {'type':'crashed','cause':'boredom'}          | the cause boredom is unknown
      {'type':'printed','fd':1}                     | has 0 blobs
      {'type':'askBytecode','key':'../x'}           | is no hash
      {'type':                                      | a message cannot be read
      """)
  void aBadMessageIsACrashEvenIfAGoodReplyFollows(String message, String problem) {
    assertCrash(guest.sends(1, message).sends(2, done(1)).exchange(), CrashCause.PROTOCOL, problem);
    assertThat(guest.connection().isAlive()).isFalse();
  }

  @Test
  void aResultOfAnotherTypeIsAnError() {
    Done reply = (Done) guest.sends(1, done(1)).exchange().reply();
    assertThatThrownBy(() -> reply.result(ConvertedValue.class))
        .isInstanceOf(ProtocolViolationException.class)
        .hasMessageContaining("NoResult, and not ConvertedValue");
  }

  @Test
  void anErrorOnTheReadingThreadIsACrash() {
    List<byte[]> tooLarge =
        new java.util.AbstractList<>() {
          @Override
          public byte[] get(int index) {
            throw new OutOfMemoryError("simulated");
          }

          @Override
          public int size() {
            return 1;
          }
        };
    guest.at(1, () -> guest.connection().onFrame(new Frame(tooLarge)));
    assertCrash(guest.exchange(), CrashCause.OTHER, "OutOfMemoryError: simulated");
  }

  @Test
  void noWaitOutlastsAGuestThatHasEnded() {
    guest.at(1, () -> guest.connection().onEnd("exit status 9"));
    assertCrash(guest.exchange(), CrashCause.OTHER, "exit status 9");
    assertCrash(guest.exchange(), CrashCause.OTHER, "exit status 9");
    assertThat(Duration.ofNanos(guest.now())).hasMillis(1);
  }

  @Test
  @Timeout(60)
  void anErrorInAHandlerFailsTheRead() {
    OutputRouter output = OutputRouter.quiet();
    Error thrown = new StackOverflowError();
    output
        .settings()
        .stdinByLine(
            prompt -> {
              throw thrown;
            });
    guest
        .sends(0, "{'type':'readStdin','size':8}")
        .endsAfterHandler()
        .exchange(Duration.ofSeconds(10), null, output);
    assertThat(guest.answers()).containsExactly("{'type':'errno','errno':'EIO'}");
    assertThat(output.endCall()).containsSame(thrown);
  }

  @Test
  void anErrorInAListenerIsKeptAndTheWaitGoesOn() {
    OutputRouter output = OutputRouter.quiet();
    Error thrown = new NoClassDefFoundError();
    output
        .settings()
        .listener(
            part -> {
              throw thrown;
            });
    guest.sends(1, "{'type':'inputEcho','text':'a'}").sends(2, done(1));
    assertThat(guest.exchange(Duration.ofSeconds(10), null, output).reply())
        .isInstanceOf(Done.class);
    assertThat(output.endCall()).containsSame(thrown);
  }
}
