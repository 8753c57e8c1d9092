package io.github.junitpyodide.internal.formats.patch;

import static io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus.APPLIES;
import static io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus.CONFLICTS;
import static io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus.NOT_SHIPPED;
import static io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus.OFFSET;
import static io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus.REBUILD;
import static io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus.UPSTREAM;
import static io.github.junitpyodide.internal.formats.patch.PatchedWheel.diff;
import static io.github.junitpyodide.internal.formats.patch.PatchedWheel.hunk;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatchSeriesTest {
  private static final String CORE = "pkg/core.py";
  private static final String FIX = diff("src/" + CORE, "-1,3 +1,3", "_a -b +B _c");

  /** Three commits as git writes them, with a quoted name, a line like a header, and moves. */
  private static final String COMMITS =
      """
      From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001
      Subject: [PATCH 1/3] Extend

      - a list in the message
      ---
       1 file changed, 1 insertion(+)

      diff --git "a/src/pkg/\\303\\251 x.py" "b/src/pkg/\\303\\251 x.py"
      index 422c2b7..de98044 100644
      --- "a/src/pkg/\\303\\251 x.py"\t
      +++ "b/src/pkg/\\303\\251 x.py"\t
      @@ -1,3 +1,3 @@ def é():
       a

      --- b
      \\ No newline at end of file
      +é
      --\s
      2.39.5

      From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001
      Subject: [PATCH 2/3] Move

      ---
      diff --git a/src/pkg/empty file.py b/src/pkg/empty file.py
      new file mode 100644
      index 0000000..e69de29
      diff --git a/src/pkg/core.py b/src/pkg/inner/moved.py
      similarity index 66%
      rename from src/pkg/core.py
      rename to src/pkg/inner/moved.py
      --- a/src/pkg/core.py
      +++ b/src/pkg/inner/moved.py
      @@ -1,3 +1,3 @@
       a
      -b
      +B
       c
      diff --git a/src/pkg/old.py b/src/pkg/old.py
      deleted file mode 100644
      --- a/src/pkg/old.py
      +++ /dev/null
      @@ -1 +0,0 @@
      -old
      diff --git a/src/beside.py b/src/beside.py
      new file mode 100644
      --- /dev/null
      +++ b/src/beside.py
      @@ -0,0 +1 @@
      +beside
      \\ No newline at end of file
      --\s
      2.39.5

      From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001
      Subject: [PATCH 3/3] Copy

      ---
      diff --git a/src/pkg/inner/moved.py b/src/pkg/copy.py
      similarity index 100%
      copy from src/pkg/inner/moved.py
      copy to src/pkg/copy.py
      diff --git a/src/pkg/__init__.py b/src/pkg/__init__.py
      old mode 100644
      new mode 100755
      """;

  private PatchedWheel bench;

  @BeforeEach
  void start(@TempDir Path directory) {
    bench = new PatchedWheel(directory).file(CORE, "a\nb\nc\n");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,,LF",
    "UTF-8,mark,CRLF",
    "UTF-8,,CR",
    "UTF-16LE,mark,CRLF",
    "UTF-16BE,,LF",
    "UTF-32LE,mark,LF",
    "windows-1252,,CRLF"
  })
  void commitsApplyHoweverTheFileWasSaved(String charset, String mark, String lineEnd)
      throws IOException {
    String text = COMMITS.strip().replace("\n", lineEnd.replace("CR", "\r").replace("LF", "\n"));
    bench.file("pkg/é x.py", "a\n\n-- b").file("pkg/old.py", "old\n");
    bench.patch(((mark == null ? "" : "\uFEFF") + text).getBytes(Charset.forName(charset)));
    assertThat(bench.statuses()).containsExactly(APPLIES);
    assertThat(bench.text("pkg/é x.py")).isEqualTo("a\n\né\n");
    assertThat(bench.text("pkg/inner/moved.py")).isEqualTo("a\nB\nc\n");
    assertThat(bench.text("pkg/copy.py")).isEqualTo("a\nB\nc\n");
    assertThat(bench.text("pkg/empty file.py")).isEmpty();
    assertThat(bench.text("beside.py")).isEqualTo("beside");
    assertThat(bench.installed).doesNotContainKeys(CORE, "pkg/old.py");
    assertThat(bench.text("pkg-1.0.dist-info/RECORD"))
        .containsPattern("(?m)^beside.py,sha256=[\\w-]{43},6$")
        .doesNotContain("old.py");
  }

  @Test
  void commitsThatAWheelHoldsAreFoundAndCanBeTakenOut(@TempDir Path other) throws IOException {
    bench.file("pkg/é x.py", "a\n\n-- b").file("pkg/old.py", "old\n").patch(COMMITS).apply();
    PatchedWheel built = new PatchedWheel(other).patch(COMMITS);
    bench.installed.keySet().stream()
        .filter(path -> path.endsWith(".py"))
        .forEach(path -> built.file(path, bench.text(path)));
    assertThat(built.statuses()).containsExactly(UPSTREAM);
    built.applyWithout(built.patches.get(0));
    assertThat(built.installed.keySet())
        .filteredOn(path -> path.endsWith(".py"))
        .containsExactly("pkg/__init__.py", CORE, "pkg/old.py", "pkg/é x.py");
    assertThat(built.text(CORE)).isEqualTo("a\nb\nc\n");
    assertThat(built.text("pkg/é x.py")).isEqualTo("a\n\n-- b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pkg/core.py",
        "lib/python/pkg/core.py",
        "pkg/src/pkg/core.py",
        "./pkg-1.0/pkg/core.py",
        "src\\pkg\\core.py",
        "core.py",
        "source/core.py"
      })
  void theRootIsFoundInAnyLayout(String path) throws IOException {
    assertThat(bench.patch(diff(path, "-1,3 +1,3", "_a -b +B _c")).statuses())
        .containsExactly(APPLIES);
    assertThat(bench.text(CORE)).isEqualTo("a\nB\nc\n");
  }

  @Test
  void plainDiffsHaveTimesAndOtherNames() throws IOException {
    bench.file("pkg/old.py", "old\n");
    bench.patch(
        "--- ../orig/pkg/core.py.orig\t2024-01-01 10:00:00 +0100\n+++ /new/pkg/core.py\t2024-01-01 10:00:01 +0100\n"
            + hunk("-1,3 +1,3", "_a -b +B _c")
            + "--- one/pkg/old.py\t2024-01-01 10:00:00 +0100\n+++ two/pkg/old.py\t1970-01-01 01:00:00.000000000 +0100\n"
            + hunk("-1 +0,0", "-old")
            + diff("pkg/new.py", "-0,0 +1", "+new"));
    assertThat(bench.statuses()).containsExactly(APPLIES);
    assertThat(bench.text(CORE) + bench.text("pkg/new.py")).isEqualTo("a\nB\nc\nnew\n");
    assertThat(bench.installed).doesNotContainKey("pkg/old.py");
  }

  @Test
  void aFileKeepsItsLineEndsMarkAndEncoding() throws IOException {
    bench.file(CORE, "\uFEFFa  \r\nb\r\nc").patch(FIX);
    bench.wheel.file("pkg/latin.py", "é\nb\n".getBytes(ISO_8859_1));
    bench.file("pkg/declared.py", "# coding: latin-1\nb\n");
    bench.patch(diff("pkg/latin.py", "-1,2 +1,2", "_é -b +ü"));
    bench.patch(diff("pkg/declared.py", "-2 +2", "-b +ü"));
    assertThat(bench.statuses()).containsOnly(APPLIES);
    assertThat(bench.text(CORE)).isEqualTo("\uFEFFa  \r\nB\r\nc");
    assertThat(bench.installed.get("pkg/latin.py")).isEqualTo("é\nü\n".getBytes(ISO_8859_1));
    assertThat(bench.installed.get("pkg/declared.py")).endsWith("ü\n".getBytes(ISO_8859_1));
  }

  @Test
  void aHeaderInAnotherEncodingDoesNotSpoilTheLines() throws IOException {
    ByteArrayOutputStream patch = new ByteArrayOutputStream();
    patch.writeBytes("Subject: é\n".getBytes(ISO_8859_1));
    patch.writeBytes(diff(CORE, "-2 +2", "-b +é").getBytes(UTF_8));
    bench.patch(patch.toByteArray()).apply();
    assertThat(bench.text(CORE)).isEqualTo("a\né\nc\n");
  }

  @Test
  void aHunkMovesToTheNearestPlaceThatFits() throws IOException {
    bench.file(CORE, "a\nb\nc\n1\n2\n3\n4\na\nb\nc\n");
    assertThat(bench.patch(diff(CORE, "-6,3 +6,3", "_a -b +B _c")).apply().get(0))
        .hasToString(
            "1.patch: applies with an offset\n  pkg/core.py: hunk 1 (@@ -6,3 +6,3 @@) is at line 8 (offset +2).");
    assertThat(bench.text(CORE)).isEqualTo("a\nb\nc\n1\n2\n3\n4\na\nB\nc\n");
  }

  @Test
  void outerContextMayDifferAndStays() throws IOException {
    bench.file(CORE, "X\n2\n3\nb\n4\n5\nY\n");
    bench.patch(diff(CORE, "-1,7 +1,7", "_1 _2 _3 -b +B _4 _5 _6"));
    assertThat(bench.apply().get(0).toString()).contains(OFFSET.toString(), "fuzz 1");
    assertThat(bench.text(CORE)).isEqualTo("X\n2\n3\nB\n4\n5\nY\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-1,3 +1,3 | _a -x +b _c",
        "-1,2 +1,3 | _a _b +c",
        "-1,2 +1,3 | +a _b _c",
        "-1,0 +2   | +b",
        "-1,4 +1,3 | _a _b -x _c"
      })
  void aPatchInTheReleaseIsUpstream(String ranges, String lines) throws IOException {
    assertThat(bench.patch(diff(CORE, ranges, lines)).apply().get(0))
        .hasToString("1.patch: already upstream, drop it");
    assertThat(bench.text(CORE)).isEqualTo("a\nb\nc\n");
  }

  @Test
  void patchesThatBuildOnEachOtherAreJudgedTogether() throws IOException {
    bench.patch(diff(CORE, "-1,3 +1,3", "_a -x +y _c"));
    bench.patch(diff(CORE, "-1,3 +1,3", "_a -y +b _c")).patch(FIX);
    assertThat(bench.statuses()).containsExactly(UPSTREAM, UPSTREAM, APPLIES);
    assertThat(bench.text(CORE)).isEqualTo("a\nB\nc\n");
  }

  @Test
  void aPatchThatRevertsAnotherIsNotUpstream() throws IOException {
    bench.patch(FIX).patch(diff(CORE, "-1,3 +1,3", "_a -B +b _c"));
    assertThat(bench.statuses()).containsExactly(APPLIES, APPLIES);
  }

  @Test
  void aConflictShowsTheLinesFoundAndChangesNothing() throws IOException {
    bench.file("pkg/other.py", "0\n1\nchanged\n3\n");
    bench.patch(FIX + diff("src/pkg/other.py", "-1,3 +1,3", "_1 -2 +two _3"));
    assertThat(bench.apply().get(0))
        .hasToString(
            """
            1.patch: conflicts
              pkg/other.py: hunk 1 (@@ -1,3 +1,3 @@) does not fit. It expects:
                      | 1
                      | 2
                      | 3
              The file has:
                    2 | 1
              !     3 | changed
                    4 | 3\
            """);
    assertThat(bench.text(CORE)).isEqualTo("a\nb\nc\n");
  }

  @Test
  void aPatchThatIsUpstreamInPartConflicts() throws IOException {
    bench.file("pkg/other.py", "new\n").patch(FIX + diff("pkg/other.py", "-1 +1", "-old +new"));
    assertThat(bench.apply().get(0).toString())
        .contains("conflicts", "pkg/other.py: hunk 1 (@@ -1 +1 @@) is in the file already");
  }

  @Test
  void filesThatAreMissingOrInTheWayConflict() throws IOException {
    bench.patch(diff("src/pkg/gone.py", "-1 +1", "-a +b"));
    bench.patch(diff("src/elsewhere/mod.py", "-1 +1", "-a +b"));
    bench.patch("--- /dev/null\n+++ b/pkg/core.py\n" + hunk("-0,0 +1", "+x"));
    bench.patch("--- /dev/null\n+++ b/pkg/core.py/x.py\n" + hunk("-0,0 +1", "+x"));
    bench.patch("--- a/pkg/core.py\n+++ /dev/null\n" + hunk("-1 +0,0", "-a"));
    assertThat(bench.statuses()).hasSize(5).containsOnly(CONFLICTS);
    assertThat(bench.apply().toString())
        .contains(
            "pkg/gone.py: the package has no such file",
            "src/elsewhere/mod.py: no installed package has this file",
            "something else there",
            "expects other content");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tests/test_core.py",
        "tests/pkg/core.py",
        "tests/single.py",
        "tests/helper.c",
        "src/pkg/tests/helpers.py",
        "docs/conf.py",
        "CHANGELOG.md"
      })
  void filesThatWheelsDoNotShipArePassedOverAndNamed(String path) throws IOException {
    String other = diff(path, "-1,3 +1,3", "_a -b +X _c");
    bench.file("single.py", "a\nb\nc\n").patch(other + FIX).patch(other);
    assertThat(bench.statuses()).containsExactly(APPLIES, NOT_SHIPPED);
    assertThat(bench.apply()).allMatch(finding -> finding.toString().endsWith("them: " + path));
    assertThat(bench.text(CORE) + bench.text("single.py")).isEqualTo("a\nB\nc\na\nb\nc\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pip/_vendor/pkg/core.py", "pkg/single.py", "other/core.py", "other/gone.py"})
  void aFileThatOnlyEndsLikeAnInstalledOneIsNotTakenForIt(String path) throws IOException {
    bench.file("single.py", "a\nb\nc\n").file(CORE, "x\nb\ny\n");
    bench.patch(diff(path, "-1,3 +1,3", "_a -b +B _c"));
    assertThat(bench.statuses()).containsExactly(CONFLICTS);
    assertThat(bench.text(CORE) + bench.text("single.py")).doesNotContain("B");
  }

  @Test
  void testsThatTheWheelShipsArePatched() throws IOException {
    bench.file("pkg/tests/test_a.py", "a\n").patch(diff("pkg/tests/test_a.py", "-1 +1", "-a +b"));
    assertThat(bench.statuses()).containsExactly(APPLIES);
    assertThat(bench.text("pkg/tests/test_a.py")).isEqualTo("b\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "src/speedups.c",
        "src/lib.rs",
        "pkg/shipped.pyx",
        "pkg/mypyc.py",
        "pkg/bytecode.py",
        "setup.py",
        "pkg/meson.build"
      })
  void compiledCodeNeedsARebuild(String path) throws IOException {
    bench.file("pkg/shipped.pyx", "a\n").file("pkg/mypyc.py", "a\n").file("pkg/bytecode.pyc", "");
    bench.file("pkg/mypyc.cpython-313-wasm32-emscripten.so", "");
    PatchFinding finding = bench.patch(diff(path, "-1 +1", "-a +b")).apply().get(0);
    assertThat(finding.status()).isEqualTo(REBUILD);
    assertThat(finding.rebuild()).containsExactly(path);
  }

  @Test
  void aBinaryFileNeedsARebuildAndAPureWheelsCSourceIsData() throws IOException {
    bench.file("pkg/template.c", "a\n").patch(diff("pkg/template.c", "-1 +1", "-a +b"));
    bench.patch(
        "diff --git a/pkg/x.bin b/pkg/x.bin\nnew file mode 100644\nGIT binary patch\nliteral 1\nIcmZPo000310RR91\n");
    assertThat(bench.statuses()).containsExactly(APPLIES, REBUILD);
  }

  @ParameterizedTest
  @CsvSource({
    "false, pkg_build.py, PARTLY",
    "false, src/pkg/_ffi_build.py, PARTLY",
    "true, src/pkg/generate.py, PARTLY",
    "true, src/pkg/signatures.txt, PARTLY",
    "false, setup.py, APPLIES",
    "true, src/pkg/meson.build, APPLIES"
  })
  void whatOnlyTheBuildReadsIsLeftOutWithItsConsequence(
      boolean isRecipe, String path, PatchFinding.PatchStatus status) throws IOException {
    bench.isRecipe = isRecipe;
    PatchFinding finding = bench.patch(FIX + diff(path, "-1 +1", "-a +b")).apply().get(0);
    assertThat(finding.status()).isEqualTo(status);
    assertThat(finding.toString())
        .contains("only the build reads them: " + path + "\n", "is unpatched", "Build the wheel")
        .doesNotContain("Skipped, since");
    assertThat(bench.text(CORE)).isEqualTo("a\nB\nc\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"src/pkg/generate.py", "src/pkg/signatures.txt", "solvers/prepare.py"})
  void aRecipesPatchToAGeneratorOrTableNeedsARebuild(String path) throws IOException {
    bench.isRecipe = true;
    assertThat(bench.patch(diff(path, "-1 +1", "-a +b")).statuses()).containsExactly(REBUILD);
  }

  @Test
  void theBytecodeOfAPatchedModuleIsDropped() throws IOException {
    bench.file("pkg/__pycache__/core.cpython-313.pyc", "").patch(FIX).apply();
    assertThat(bench.installed.keySet()).contains(CORE).noneMatch(path -> path.endsWith(".pyc"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "b/../../os.py",
        "b/pkg/../../os.py",
        "pkg\\..\\..\\os.py",
        "/etc/x.py",
        "C:\\x.py"
      })
  void nothingIsWrittenOutsideThePackages(String path) throws IOException {
    bench.patch("--- /dev/null\n+++ " + path + "\n" + hunk("-0,0 +1", "+x"));
    assertThatThrownBy(bench::apply)
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll("1.patch", "outside the installed packages");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''                                   | is empty",
        "<html>~                              | holds no unified diff",
        "--- a~+++ b~@@ -1,9 +1,9 @@~-a~+b    | line 5: the hunk @@ -1,9 +1,9 @@ does not have",
        "--- a~+++ b~@@ -1 +1 @@~-a~+b~+c     | line 6: the hunk above has more lines",
        "--- a~+++ b~@@ -1 +1 @@~-a~+b~ c~-d  | line 7: the hunk above has more lines",
        "--- a~+++ b~@@ -1,2 +1,2 @@~ a       | changes no line",
        "--- a~+++ b~text                     | line 3: a line such as",
        "@@ -1 +1 @@~-a~+b                    | line 1: this hunk follows neither",
        "diff --git a/x b/x~index 1..2 100644 | ends before its",
        "diff --cc x                          | combined diff",
        "Content-Transfer-Encoding: base64    | this mail is encoded"
      })
  void aBrokenPatchIsRefusedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> bench.patch(text.replace('~', '\n')))
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll("1.patch", message, "Make it again");
  }

  @Test
  void blankContextThatAnEditorHasCutOffIsNoError() throws IOException {
    bench.file(CORE, "a\nb\n\n\n").patch(diff(CORE, "-1,4 +1,4", "_a -b +B"));
    assertThat(bench.statuses()).containsExactly(APPLIES);
  }

  @Test
  void aPatchPastALimitIsRefused() {
    assertThatThrownBy(() -> bench.patch(new byte[(16 << 20) + 1])).hasMessageContaining("16 MiB");
    assertThatThrownBy(() -> bench.patch("\n".repeat(500_002).getBytes(UTF_8)))
        .hasMessageContaining("500,000 lines");
  }
}
