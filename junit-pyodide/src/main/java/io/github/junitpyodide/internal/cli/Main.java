package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.internal.support.Progress;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point of the command line's jar. */
@Command(
    name = "junit-pyodide",
    description = "Tests and checks wheels and patches, and edits lockfiles, for Pyodide.",
    subcommands = {
      LockCommand.class,
      CheckCommand.class,
      TestCommand.class,
      PatchesCommand.class,
      ReportCommand.class
    },
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nExit status: 0 all is well, 1 tests or checks failed, 2 bad input.")
public final class Main {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  /** The directory that relative paths start from. */
  final Path workingDirectory;

  /** The environment variables. */
  final Map<String, String> env;

  private final Properties properties;

  /** The input that tests and the debugger read. */
  final InputStream stdin;

  /** Creates a command line whose tests get no input. */
  Main(Path workingDirectory, Map<String, String> env, Properties properties) {
    this(workingDirectory, env, properties, InputStream.nullInputStream());
  }

  Main(Path workingDirectory, Map<String, String> env, Properties properties, InputStream stdin) {
    this.stdin = stdin;
    this.workingDirectory = workingDirectory;
    this.env = env;
    this.properties = properties;
  }

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    UnsafeWarning.suppress();
    System.exit(
        new Main(Path.of("").toAbsolutePath(), System.getenv(), System.getProperties(), System.in)
            .commandLine()
            .execute(args));
  }

  CommandLine commandLine() {
    return new CommandLine(this)
        .setExpandAtFiles(false)
        .setExecutionExceptionHandler(
            (error, command, parsed) -> {
              if (!(error instanceof PyodideSetupException)) {
                throw error;
              }
              command.getErr().println("Error: " + error.getMessage());
              return BAD_INPUT;
            });
  }

  static Main of(CommandSpec command) {
    return (Main) command.root().userObject();
  }

  /** Returns the finder of what a spec names, for a command that starts no interpreter. */
  RunInputs inputsOf(RunSpecBuilder builder) {
    RunSpec spec = builder.build();
    // A session that has made no interpreter holds nothing that must be closed.
    return new Session(spec.configuration(), workingDirectory, new Progress()).inputsOf(spec);
  }

  /** Starts a spec that has this process's configuration. */
  RunSpecBuilder spec() {
    return spec(Map.of());
  }

  /** Starts a spec with further keys, which win over the system properties. */
  RunSpecBuilder spec(Map<String, String> parameters) {
    Map<String, String> all = new HashMap<>();
    properties.stringPropertyNames().forEach(key -> all.put(key, properties.getProperty(key)));
    all.putAll(parameters);
    return RunSpec.builder(Configuration.of(all))
        .workingDirectory(workingDirectory)
        .hostEnv(env)
        .settingNames(SettingNames.COMMAND_LINE);
  }
}
