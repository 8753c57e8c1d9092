package io.github.junitpyodide.internal.engine.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachBrowser;
import io.github.junitpyodide.testing.Outcomes;
import io.github.junitpyodide.testing.Sessions;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.AssertionFailedError;

class MainThreadTest {
  private static final String MAIN_THREAD = "main.thread=true";

  @RunInPyodide
  static class Drawing {
    @PythonTest(
        """
        from js import document
        button = document.createElement("button")
        button.onclick = lambda event: setattr(button, "textContent", "clicked")
        document.body.append(button)
        button.click()
        assert document.body.textContent.strip() == "clicked"
        """)
    void a1Clicks() {}

    @PythonTest("import js; js.document.body.style.background = '#f00'; assert 1 == 2")
    void a2Fails() {}

    @PythonTest("import js, os; js.document.body.style.background = '#0f0'; os._exit(1)")
    void a3Crashes() {}

    @Timeout(1)
    @PythonTest(
        """
        import asyncio, js
        assert not js.document.querySelector("button")
        js.document.body.style.background = "#00f"
        await asyncio.Event().wait()
        """)
    void a4TimesOut() {}

    @PythonTest("import asyncio, js; js.location.href = 'about:blank'; await asyncio.sleep(60)")
    void a5Leaves() {}

    @Test
    void a6Next(Pyodide py) {
      assertThat(py.runtime().toString()).endsWith("(main thread)");
    }
  }

  @RunInPyodide(mainThread = true)
  static class Annotated {
    @PythonTest("from js import document; assert document.body")
    void hasADocument() {}
  }

  @OnEachBrowser
  void aClassCanAskForIt(Engine engine) {
    Kit.run(Annotated.class, engine).assertAllPassed(1);
  }

  @Test
  void aClassThatAsksForItNeedsABrowser() {
    assertThat(
            Kit.run(Annotated.class, Engine.NODE)
                .failure("hasADocument", PyodideSetupException.class))
        .hasMessageContaining("needs a browser");
  }

  /** Returns the colour in the middle of the picture that a failure names. */
  private static int colour(Throwable failure) throws IOException {
    Matcher line = Pattern.compile("\n  screenshot: (file:\\S+)").matcher(failure.getMessage());
    assertThat(line.find()).as(failure.getMessage()).isTrue();
    Path file = Path.of(URI.create(line.group(1)));
    assertThat(file).startsWith(Path.of("target", "pyodide-screenshots").toAbsolutePath());
    BufferedImage image = ImageIO.read(file.toFile());
    return image.getRGB(image.getWidth() / 2, image.getHeight() / 2) & 0xffffff;
  }

  @OnEachBrowser
  void pythonReachesTheDom(Engine engine) {
    Kit.run(Drawing.class, engine, MAIN_THREAD).assertPassed("a1Clicks");
  }

  @OnEachBrowser
  void aFailureComesWithAScreenshot(Engine engine) throws IOException {
    Outcomes run = Kit.run(Drawing.class, engine, MAIN_THREAD);
    assertThat(colour(run.failure("a2Fails", AssertionFailedError.class))).isEqualTo(0xff0000);
    assertThat(colour(run.failure("a3Crashes", PyodideCrashException.class))).isEqualTo(0x00ff00);
    assertThat(colour(run.failure("a4TimesOut", TimeoutException.class).getSuppressed()[0]))
        .isEqualTo(0x0000ff);
  }

  @OnEachBrowser
  void leavingThePageFailsOneTest(Engine engine) {
    Outcomes run = Kit.run(Drawing.class, engine, MAIN_THREAD);
    assertThat(run.failure("a5Leaves", PyodideCrashException.class))
        .hasMessageContaining("the page was left");
    run.assertPassed("a6Next");
  }

  @OnEachBrowser
  void streamsLimitsAndSuitesWorkThere(Engine engine) {
    Outcomes run = Kit.run(PollingFixture.class, engine, MAIN_THREAD);
    PollingFixture.assertOutcomes(run);
    assertThat(run.failure("c1LoopInC", PyodideLimitException.class))
        .hasMessageContaining("screenshot: none, since the main thread did not stop");
  }

  @RunInPyodide(mainThread = true)
  static class Callbacks {
    @PythonTest(
        """
        import asyncio, time
        log = []
        asyncio.get_event_loop().call_soon(log.append, "callback")
        print("waits for Java")
        time.sleep(0.2)
        assert log == []
        """)
    void theEventLoopWaits() {}

    @PythonTest(
        """
        import asyncio, js, time
        from pyodide.ffi import create_proxy
        heard = []
        def note(name):
            return create_proxy(lambda *_: heard.append(name))
        channel = js.MessageChannel.new()
        channel.port1.onmessage = lambda event: heard.append(event.data)
        channel.port2.postMessage("first")
        channel.port2.postMessage("second")
        broadcast = js.BroadcastChannel.new("news")
        broadcast.addEventListener("message", note("broadcast"))
        js.BroadcastChannel.new("news").postMessage(1)
        request = js.XMLHttpRequest.new()
        request.onload = note("request")
        request.open("GET", "data:,text")
        request.send()
        reader = js.FileReader.new()
        reader.onload = note("reader")
        reader.readAsText(js.Blob.new())
        js.document.createElement("canvas").toBlob(note("canvas"))
        js.scheduler.postTask(note("task"))

        time.sleep(0.5)
        assert heard == []
        expected = ["broadcast", "canvas", "first", "reader", "request", "second", "task"]
        while len(heard) < len(expected):
            await asyncio.sleep(0.01)
        assert sorted(heard) == expected
        assert heard.index("first") < heard.index("second")
        """)
    void eventsWait() {}

    @PythonTest(
        """
        import asyncio, js, time
        from pyodide.ffi import create_proxy
        freed = []
        registry = js.FinalizationRegistry.new(create_proxy(freed.append))
        make_garbage = js.Function("registry", "registry.register(new ArrayBuffer(1 << 24), 0)")
        while not freed:
            for _ in range(10):
                make_garbage(registry)
            time.sleep(0.1)
            assert freed == []
            await asyncio.sleep(0.01)
        """)
    void finalizersWait() {}
  }

  @OnEachBrowser
  void noCallbackRunsWhilePythonWaitsForJava(Engine engine) {
    Kit.run(Callbacks.class, engine).assertAllPassed(3);
  }

  @RunInPyodide
  static class Failing {
    @PythonTest("assert 1 == 2")
    void fails() {}
  }

  @OnEachBrowser
  void aScreenshotThatCannotBeSavedHidesNoFailure(Engine engine, @TempDir Path directory)
      throws IOException {
    Path file = Files.createFile(directory.resolve("not a directory"));
    assertThat(
            Kit.run(Failing.class, engine, MAIN_THREAD, "screenshot.dir=" + file)
                .failure("fails", AssertionFailedError.class))
        .hasMessageContainingAll("assert 1 == 2", "screenshot.dir cannot be written");
  }

  @Test
  @NeedsPyodide
  void theKeyLeavesOtherEnginesAloneButATestThatNeedsAPageIsRefused() {
    assertThat(
            Kit.run(Failing.class, Engine.NODE, MAIN_THREAD)
                .failure("fails", AssertionFailedError.class))
        .hasMessageNotContaining("screenshot");
    assertThatThrownBy(
            () ->
                Sessions.inputsOf(
                        RunSpec.builder(Configuration.of(Map.of()))
                            .engine(Engine.NODE)
                            .mainThread(true)
                            .build())
                    .launcher())
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll("mainThread", "NODE", "CHROME or FIREFOX");
  }
}
