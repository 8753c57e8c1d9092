package io.github.junitpyodide.internal.interpreter.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.ErrnoException;
import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.OutputPart.Kind;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideAssertions;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonResult;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.testing.EachEngine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EachEngine
@TestMethodOrder(MethodOrderer.MethodName.class)
class StreamsTest {

  @BeforeAll
  @Python(
      """
      import errno, io, os, sys, time

      def errno_of(action):
          try:
              action()
          except OSError as error:
              return errno.errorcode[error.errno]
      """)
  static void prepare() {}

  /** Asserts that the streams have their defaults, whatever the previous test has done to them. */
  @BeforeEach
  void startsWithTheDefaults(Pyodide py) {
    assertThat(py.eval("sys.stdin.read() + os.getcwd()", String.class)).isEqualTo("/home/pyodide");
    assertThat(py.eval("[os.isatty(fd) for fd in range(3)]", boolean[].class)).containsOnly(false);
    py.streams().stdout().byLine(line -> {});
    assertThat(py.run("print('fresh', end='')").parts())
        .containsExactly(new OutputPart(Kind.STDOUT, "fresh"));
    py.streams().stdout().reset();
  }

  @PythonTest("sys.stdout.close(); sys.stdin.close(); os.close(1); os.chdir('/tmp')")
  void breaksByClosing() {}

  @PythonTest(
      "sys.stdout = io.TextIOWrapper(sys.stdout.buffer); print('buffered'); sys.stdin = None")
  void breaksByReplacing() {}

  @PythonTest("os.dup2(os.open('/tmp/out', os.O_CREAT | os.O_WRONLY), 1); sys.stderr.detach()")
  void breaksByRedirecting() {}

  @Test
  void capturesBytesAndJavaScript(Pyodide py) {
    PythonResult result =
        py.run(
            """
        import js
        os.write(1, b"\\xff\\x00")
        os.write(1, "🐍".encode()[:2])
        os.write(1, "🐍".encode()[2:])
        js.console.log("from js", 1)
        js.console.error("warning")
        print('{"t":"done"}')
        """);
    assertThat(result.stdout()).isEqualTo("\\xff\0🐍from js 1\n{\"t\":\"done\"}\n");
    assertThat(result.stderr()).isEqualTo("warning\n");
    assertThat(result.parts())
        .extracting(OutputPart::kind)
        .containsExactly(Kind.STDOUT, Kind.STDERR, Kind.STDOUT);
  }

  @Test
  void aFloodKeepsItsHeadAndTail(Pyodide py) {
    AtomicLong bytes = new AtomicLong();
    py.streams()
        .stdout()
        .byBuffer(
            buffer -> {
              bytes.addAndGet(buffer.length);
              return buffer.length;
            });
    String stdout =
        py.run(
                "block = b'x' * 1_000_000; print('head'); [os.write(1, block) for _ in range(30)]; print('tail')")
            .stdout();
    assertThat(bytes).hasValue(30_000_010);
    assertThat(stdout.replaceAll("x+", "x"))
        .matches("head\nx\n\\.\\.\\.\\[2[12],[\\d,]+ characters cut]\\.\\.\\.\nxtail\n");
  }

  @Test
  void inputEndsAtOnceByDefault(Pyodide py) {
    PyodideAssertions.assertThatPythonThrownBy(() -> py.run("input()")).hasPythonType("EOFError");
  }

  @Test
  void stdinFromTextBytesAndAStream(Pyodide py) {
    py.streams().stdin("é\nleft over\n");
    assertThat(py.eval("input()", String.class)).isEqualTo("é");
    py.streams().stdin(new byte[] {-1, 0});
    assertThat(py.eval("sys.stdin.buffer.read()", byte[].class)).containsExactly(-1, 0);
    py.streams().stdin(new ByteArrayInputStream(new byte[100_000]));
    assertThat(py.eval("len(sys.stdin.read())", int.class)).isEqualTo(100_000);
    py.streams().stdinError();
    assertThat(py.eval("errno_of(input)", String.class)).isEqualTo("EIO");
    py.streams().stdinEof();
    assertThat(py.eval("sys.stdin.read()", String.class)).isEmpty();
    py.streams().stdin("for the next test to miss");
  }

  @Test
  void stdinByLineGetsThePrompt(Pyodide py) {
    py.streams().stdinByLine(prompt -> prompt.isEmpty() ? null : prompt.repeat(5000));
    assertThat(py.eval("[len(input('ab')), len(input('c')), len(sys.stdin.read())]", int[].class))
        .containsExactly(10_000, 5000, 0);
  }

  @Test
  void outputGoesToHandlersAndIsCapturedToo(Pyodide py) {
    List<Object> got = new CopyOnWriteArrayList<>();
    py.streams().stdout().byLine(got::add);
    py.streams().stderr().byByte(got::add);
    PythonResult result =
        py.run("print('a\\nb'); os.write(2, b'\\xc3\\xa9'); print('rest', end='')");
    assertThat(got).containsExactly("a", "b", 0xc3, 0xa9, "rest");
    PyodideAssertions.assertThat(result).hasStdout("a\nb\nrest").hasStderr("é");

    StringBuilder slow = new StringBuilder();
    py.streams()
        .stdout()
        .byBuffer(
            buffer -> {
              slow.append((char) buffer[0]);
              return 1;
            });
    py.run("print('one by one')");
    assertThat(slow).hasToString("one by one\n");
  }

  @Test
  void eachStreamCanBeATerminal(Pyodide py) {
    py.streams().stdinIsatty(true);
    py.streams().stderr().isatty(true);
    assertThat(
            py.eval("[s.isatty() for s in (sys.stdin, sys.stdout, sys.stderr)]", boolean[].class))
        .containsExactly(true, false, true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ENOSPC", "EAGAIN"})
  void aHandlerChoosesTheErrno(String errno, Pyodide py) {
    py.streams()
        .stdout()
        .byLine(
            line -> {
              throw new ErrnoException(errno);
            });
    assertThat(py.eval("errno_of(lambda: os.write(1, b'x\\n'))", String.class)).isEqualTo(errno);
  }

  @Test
  void aWrongCountIsAnError(Pyodide py) {
    py.streams().stdout().byBuffer(buffer -> 0);
    py.streams().stdinByBuffer(buffer -> buffer.length + 1);
    assertThat(py.eval("[errno_of(lambda: print('x')), errno_of(input)]", String[].class))
        .containsExactly("EIO", "EIO");
  }

  @Test
  void aHandlersExceptionIsTheCauseEvenIfPythonHidesIt(Pyodide py) {
    IOException mine = new IOException("mine");
    py.streams()
        .stdinByLine(
            prompt -> {
              throw mine;
            });
    assertThatThrownBy(() -> py.run("input()")).isInstanceOf(PythonException.class).hasCause(mine);
    assertThatThrownBy(() -> py.run("errno_of(input)"))
        .isInstanceOf(IllegalStateException.class)
        .hasCause(mine);
    py.streams().stdinByLine(prompt -> py.eval("'again'", String.class));
    assertThatThrownBy(() -> py.run("input()"))
        .cause()
        .hasMessageContaining("cannot call the interpreter");
  }

  @Test
  void theListenerGetsTypedPartsInOrder(Pyodide py) {
    List<OutputPart> parts = new ArrayList<>();
    py.streams().listener(parts::add);
    py.streams().stdin("Ada\n");
    assertThatThrownBy(
            () -> py.run("sys.stderr.write('e'); sys.stdout.write(input('name? ')); 1 / 0"))
        .isInstanceOf(PythonException.class);
    assertThatThrownBy(() -> py.run("1 +")).isInstanceOf(PythonException.class);
    assertThat(parts)
        .extracting(OutputPart::kind)
        .containsExactly(
            Kind.STDERR,
            Kind.INPUT_PROMPT,
            Kind.INPUT,
            Kind.STDOUT,
            Kind.TRACEBACK,
            Kind.SYNTAX_ERROR);
    assertThat(parts.subList(0, 4))
        .extracting(OutputPart::text)
        .containsExactly("e", "name? ", "Ada", "Ada");
    assertThat(parts.get(4).text()).contains("ZeroDivisionError");
  }

  @Test
  void aPrintLoopIsFewEvents(Pyodide py) {
    List<String> texts = new ArrayList<>();
    py.streams().listener(part -> texts.add(part.text()));
    py.run("for _ in range(500): sys.stdout.write('.')");
    assertThat(String.join("", texts)).hasSize(500);
    assertThat(texts).hasSizeLessThan(250);
  }

  @Test
  @Timeout(60)
  void outputArrivesWhilePythonRuns(Pyodide py) {
    Thread test = Thread.currentThread();
    py.streams().listener(part -> test.interrupt());
    assertThatThrownBy(() -> py.run("print('now')\nwhile True: pass"))
        .isInstanceOf(PyodideLimitException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aHandlerReplacesSleep(Pyodide py) {
    List<Duration> sleeps = new CopyOnWriteArrayList<>();
    py.streams().onSleep(sleeps::add);
    py.run("for seconds in (0.5, 3600): time.sleep(seconds)");
    assertThat(sleeps).containsExactly(Duration.ofMillis(500), Duration.ofHours(1));
    PyodideAssertions.assertThatPythonThrownBy(() -> py.run("time.sleep(-1)"))
        .hasPythonType("ValueError");
  }
}
