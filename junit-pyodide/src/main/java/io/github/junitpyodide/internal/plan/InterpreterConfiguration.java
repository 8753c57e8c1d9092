package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.interpreter.InterpreterOptions;
import io.github.junitpyodide.internal.interpreter.coverage.CoverageOptions;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.BuildDirectory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the configuration keys that say how an interpreter behaves. */
final class InterpreterConfiguration {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,7}) ?([km])b?", Pattern.CASE_INSENSITIVE);

  private InterpreterConfiguration() {}

  static InterpreterOptions read(RunSpec spec) {
    Configuration configuration = spec.configuration();
    Path project = spec.workingDirectory();
    return new InterpreterOptions(
        configuration.duration("timeout").orElse(Duration.ofMinutes(5)),
        configuration.duration("grace").orElse(Duration.ofSeconds(2)),
        configuration
            .read("stack.size", "a size from 512k to 1024m", InterpreterConfiguration::stackSize)
            .orElse(0L),
        configuration.flag("snapshot", true),
        configuration.flag("jspi", true),
        configuration.flag("trace", false),
        project.resolve(
            configuration
                .path("screenshot.dir")
                .orElse(
                    BuildDirectory.of(project).resolve("pyodide-screenshots").toAbsolutePath())),
        new CoverageOptions(
            measuredPackages(configuration),
            configuration.flag("coverage.branch", false),
            project.resolve(configuration.path("coverage.dir").orElse(Path.of("")))),
        spec.settingNames());
  }

  private static List<String> measuredPackages(Configuration configuration) {
    List<String> names = configuration.list("coverage");
    boolean valid =
        names.stream()
            .allMatch(name -> name.matches("(?U)\\w[\\w.]*") && !name.matches("(?i)true|false"));
    return configuration
        .read(
            "coverage",
            "import names with commas between them, such as mypkg,other.sub",
            unused -> Optional.of(names).filter(all -> valid))
        .orElse(List.of());
  }

  private static Optional<Long> stackSize(String text) {
    Matcher size = SIZE.matcher(text);
    long bytes =
        size.matches()
            ? Long.parseLong(size.group(1)) << (size.group(2).equalsIgnoreCase("k") ? 10 : 20)
            : 0;
    return bytes >= 512 << 10 && bytes <= 1 << 30 ? Optional.of(bytes) : Optional.empty();
  }
}
