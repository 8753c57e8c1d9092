package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachBrowser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

@NeedsPyodide
class HtmlPageTest {
  private static final String DIRECTORY = "target/html-page-test";

  @RunInPyodide(files = DIRECTORY + "/index.html")
  static class Reader {
    @PythonTest(file = "classpath:io/github/junitpyodide/internal/run/report/read_page.py")
    void reads() {}
  }

  @OnEachBrowser
  void aPageOfTenThousandTestsShowsDifferencesFirstAndAllAsText(Engine browser) throws IOException {
    Report report = new Report();
    ReportEntry passed = ReportEntry.of(Outcome.PASSED, 1, "");
    for (int test = 0; test < 10_000; test++) {
      for (String cell : List.of("one", "two")) {
        report.add("/" + test, List.of("test " + test), cell, passed);
      }
    }
    String markup = "</script><img src=x>";
    report.add(markup, List.of(markup), "one", passed);
    report.add(
        markup,
        List.of(markup),
        "two",
        new ReportEntry(Outcome.ERROR, FailureKind.CRASH, 2500, "Traceback " + markup));
    report.addRerun(markup, new Rerun("run {test} -x", "it's $&"));
    report.describeCell("two", "3.14.2", "5.0.3");
    report.addPackage(new ReportPackage("two", "a", "1", "a.whl", "00", "index", markup, true));
    report.addPatch(markup);
    report.addUncheckedPatch("c.patch", markup);
    report.addGuard("py.patch", "/7");
    ReportDirectory.write(Path.of(DIRECTORY), report);
    Kit.run(Reader.class, browser, "main.thread=true").assertAllPassed(1);
  }
}
