package io.github.junitpyodide.internal.interpreter.stream;

import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.internal.support.Progress;
import java.io.PrintStream;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes one test's output to the test's transcript, to its listener, and to the JVM's streams. */
public final class OutputRouter {
  private static final int KEPT_FOR_FAILURES = 4000;

  /**
   * The most characters of a test that are echoed. IDEs and JUnit keep all that a test prints in
   * memory.
   */
  private static final int MAX_ECHOED = 8 << 20;

  private static final int LARGEST_EVENT = 16 << 10;
  private static final long LONGEST_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final StreamSettings settings = new StreamSettings();
  private final @Nullable Progress progress;
  private final Map<Integer, Utf8Decoder> decoders = new TreeMap<>();
  private final StringBuilder waiting = new StringBuilder();
  private final AtomicReference<@Nullable Throwable> handlerFailure = new AtomicReference<>();
  private Transcript transcript = new Transcript(KEPT_FOR_FAILURES);
  private @Nullable Transcript recording;
  private OutputPart.Kind waitingKind = OutputPart.Kind.STDOUT;
  private boolean waitingIsHandled;
  private long waitingSince;
  private long echoed;
  private boolean promptFollows;
  private String prompt = "";

  private OutputRouter(@Nullable Progress progress) {
    this.progress = progress;
  }

  /** Creates a router that copies output to the JVM's streams, clear of the run's messages. */
  public static OutputRouter echoing(Progress progress) {
    return new OutputRouter(progress);
  }

  /** Creates a router that prints nothing, for a set-up or a replay. */
  public static OutputRouter quiet() {
    return new OutputRouter(null);
  }

  /** Returns the stream settings that the test has made. */
  public StreamSettings settings() {
    return settings;
  }

  /** Returns the output so far, cut to the length that a failure shows. */
  public Transcript transcript() {
    return transcript;
  }

  /** Begins a new transcript, for the next test of a suite. */
  public void clear() {
    transcript = new Transcript(KEPT_FOR_FAILURES);
    echoed = 0;
  }

  /** Copies the output to a second transcript until the current call ends. */
  public void record(Transcript recording) {
    this.recording = recording;
  }

  /**
   * Receives bytes that were written to file descriptor 1 or 2. Bytes that go to a handler are not
   * echoed.
   */
  public void output(int fd, byte[] bytes, boolean handled) {
    String text = decoders.computeIfAbsent(fd, unused -> new Utf8Decoder()).decode(bytes);
    if (promptFollows && fd == 1) {
      promptFollows = false;
      prompt = text;
      add(OutputPart.Kind.INPUT_PROMPT, text, handled);
    } else if (!text.isEmpty()) {
      add(kindOf(fd), text, handled);
    }
  }

  /** Notes that the next write to stdout is the prompt of {@code input}. */
  public void expectPrompt() {
    promptFollows = true;
  }

  /**
   * Returns and clears the prompt for the next read of stdin. The result is empty if there is no
   * prompt.
   */
  public String takePrompt() {
    String taken = prompt;
    prompt = "";
    return taken;
  }

  /** Receives a part that comes from no stream, such as a traceback. */
  public void event(OutputPart.Kind kind, String text) {
    prompt = "";
    add(kind, text, true);
    flush();
  }

  private static OutputPart.Kind kindOf(int fd) {
    return fd == 1 ? OutputPart.Kind.STDOUT : OutputPart.Kind.STDERR;
  }

  private void add(OutputPart.Kind kind, String text, boolean handled) {
    transcript.add(kind, text);
    if (recording != null) {
      recording.add(kind, text);
    }
    if (!BoundedParts.joins(waitingKind, kind) || handled != waitingIsHandled) {
      flush();
    }
    if (waiting.isEmpty()) {
      waitingSince = System.nanoTime();
    }
    waitingKind = kind;
    waitingIsHandled = handled;
    if (waiting.append(text).length() > LARGEST_EVENT || text.isEmpty()) {
      pass();
    }
  }

  /**
   * Flushes the buffered text if it has waited long enough. Returns the number of nanoseconds until
   * this method must be called again.
   */
  public long tick(long now) {
    if (!waiting.isEmpty() && now - waitingSince >= LONGEST_DELAY_NANOS) {
      flush();
    }
    return waiting.isEmpty() ? Long.MAX_VALUE : LONGEST_DELAY_NANOS - (now - waitingSince);
  }

  /** Passes on the buffered text. */
  public void flush() {
    if (!waiting.isEmpty()) {
      pass();
    }
  }

  private void pass() {
    String text = waiting.toString();
    waiting.setLength(0);
    if (progress != null && !waitingIsHandled && echoed <= MAX_ECHOED) {
      PrintStream stream = waitingKind == OutputPart.Kind.STDERR ? System.err : System.out;
      echoed += text.length();
      progress.endLine();
      stream.print(
          echoed > MAX_ECHOED
              ? text + "\n...[this test's further output is not printed]...\n"
              : text);
      stream.flush();
    }
    Consumer<OutputPart> listener = settings.currentListener();
    if (listener != null) {
      guard(() -> listener.accept(new OutputPart(waitingKind, text)));
    }
  }

  /** Notes that a handler has thrown. Any thread may call this. */
  public void handlerFailed(Throwable failure) {
    handlerFailure.compareAndSet(null, failure);
  }

  /**
   * Ends a call into Python. Flushes all unfinished output, and returns the first exception that a
   * handler threw.
   */
  public Optional<Throwable> endCall() {
    decoders.forEach(
        (fd, decoder) -> {
          String rest = decoder.finish();
          if (!rest.isEmpty()) {
            add(kindOf(fd), rest, waitingIsHandled);
          }
        });
    flush();
    guard(settings::finishLines);
    recording = null;
    return Optional.ofNullable(handlerFailure.getAndSet(null));
  }

  private void guard(Runnable handler) {
    try {
      handler.run();
    } catch (Throwable e) {
      handlerFailed(e);
    }
  }
}
