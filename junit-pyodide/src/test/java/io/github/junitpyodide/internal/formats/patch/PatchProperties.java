package io.github.junitpyodide.internal.formats.patch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import io.github.junitpyodide.PyodideSetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** The diffs come from java-diff-utils, which shares no code with the reader. */
class PatchProperties {
  private static final String FILE = "pkg/core.py";

  private static PatchedWheel bench() throws IOException {
    return new PatchedWheel(Files.createDirectories(Path.of("target", "patch-properties")));
  }

  /**
   * Files have few distinct lines, so that hunks fit in many places. Some lines look like headers.
   */
  @Provide
  Arbitrary<List<String>> files() {
    return Arbitraries.of("a", "b", "", "-- x", "++ y", "@@ -1 +1 @@", "\\ z", "\té🐍", "-", "\f.")
        .list()
        .ofMaxSize(30);
  }

  private static String text(List<String> lines) {
    return lines.stream().map(line -> line + "\n").collect(joining());
  }

  private static String diff(List<String> before, List<String> after, int context) {
    return text(
        UnifiedDiffUtils.generateUnifiedDiff(
            "a/" + FILE, "b/" + FILE, before, DiffUtils.diff(before, after), context));
  }

  @Property(seed = "1", tries = 300)
  void aDiffTurnsItsFirstFileIntoItsSecond(
      @ForAll("files") List<String> before,
      @ForAll("files") List<String> after,
      @ForAll @IntRange(min = 1, max = 4) int context)
      throws IOException {
    Assume.that(!before.equals(after) && !before.isEmpty());
    PatchedWheel bench = bench().file(FILE, text(before)).patch(diff(before, after, context));
    assertThat(bench.statuses()).containsExactly(PatchFinding.PatchStatus.APPLIES);
    assertThat(bench.text(FILE)).isEqualTo(text(after));
  }

  @Property(seed = "2", tries = 150)
  void aDiffIsFoundAtAnOffsetAndIsTakenOutAgain(
      @ForAll @Size(30) List<@IntRange(max = 7) Integer> edits,
      @ForAll @IntRange(max = 9) int offset)
      throws IOException {
    List<String> before = IntStream.range(0, 38).mapToObj(line -> "line " + line).toList();
    List<String> after =
        IntStream.range(0, 38)
            .boxed()
            .flatMap(
                line ->
                    (switch (line < 4 || line >= 34 ? 7 : edits.get(line - 4)) {
                          case 0 -> List.<String>of();
                          case 1 -> List.of("new " + line);
                          case 2 -> List.of(before.get(line), "new " + line);
                          default -> List.of(before.get(line));
                        })
                        .stream())
            .toList();
    Assume.that(!before.equals(after));
    String head = "head\n".repeat(offset);
    PatchedWheel bench = bench().file(FILE, head + text(before)).patch(diff(before, after, 3));
    assertThat(bench.statuses())
        .containsExactly(
            offset == 0 ? PatchFinding.PatchStatus.APPLIES : PatchFinding.PatchStatus.OFFSET);
    assertThat(bench.text(FILE)).isEqualTo(head + text(after));

    bench.file(FILE, head + text(after));
    assertThat(bench.statuses()).containsExactly(PatchFinding.PatchStatus.UPSTREAM);
    bench.applyWithout(bench.patches.get(0));
    assertThat(bench.text(FILE)).isEqualTo(head + text(before));
  }

  @Provide
  Arbitrary<List<String>> scraps() {
    return Arbitraries.of(
            "--- a/pkg/core.py\n+++ b/pkg/core.py\n@@ -1 +1 @@\n-a\n+b",
            "--- a/pkg/core.py\n+++ b/pkg/core.py\n@@ -9,0 +1 @@\n+b",
            "--- /dev/null\n+++ b/pkg/new.py\n@@ -0,0 +1 @@\n+a",
            "--- a/pkg/core.py\n+++ /dev/null\n@@ -1,2 +1 @@\n-a\n b",
            "--- \n+++ \"\\\"\n@@ -1 +1 @@\n-a\n+b",
            "@@ -1,3 +1,2 @@\n x\n-a\n b",
            "@@ -999999999,2 +0,3 @@\n a\n+c\n b",
            "diff --git a/pkg/core.py b/pkg/new.py\nrename from pkg/core.py\nrename to pkg/new.py",
            "diff --git \ncopy from ../x\ncopy to pkg/y.py",
            "diff --git a/pkg b/pkg\nnew file mode 120000",
            "Binary files a and b differ",
            "\\ No newline at end of file",
            "+",
            "")
        .list()
        .ofMaxSize(5);
  }

  @Property(seed = "3", tries = 600)
  void anyTextIsRefusedOrAppliedWhollyOrNotAtAll(@ForAll("scraps") List<String> scraps)
      throws IOException {
    PatchedWheel bench = bench().file(FILE, "a\nb\n");
    try {
      if (bench.patch(text(scraps)).statuses().contains(PatchFinding.PatchStatus.CONFLICTS)) {
        assertThat(bench.installed)
            .containsEntry(FILE, "a\nb\n".getBytes(UTF_8))
            .doesNotContainKey("pkg/new.py");
      }
      assertThat(bench.installed.keySet()).allMatch(path -> path.startsWith("pkg"));
    } catch (PyodideSetupException e) {
      assertThat(e).hasMessageContaining("1.patch");
    }
  }
}
