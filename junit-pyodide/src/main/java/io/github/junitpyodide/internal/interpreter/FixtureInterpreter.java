package io.github.junitpyodide.internal.interpreter;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.interpreter.exchange.CpuBudget;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FixtureAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FixtureStatus;
import io.github.junitpyodide.internal.interpreter.protocol.Request;
import io.github.junitpyodide.internal.interpreter.protocol.Request.InvokeMember;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.ConvertedValue;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The interpreter of one {@code selenium} fixture. As under pytest-pyodide, it has none of the
 * suite's files.
 */
final class FixtureInterpreter implements AutoCloseable {
  private static final String SERVER = "junit_pyodide.suite.pyodide_plugin";
  private static final int MAX_LOG_LENGTH = 1 << 20;

  private final Interpreter interpreter;
  private final Scope scope;
  private final PackageSource source;
  private final List<PlannedPackage> tools;
  private final OutputRouter output = OutputRouter.quiet();
  private final Map<String, PlannedPackage> installed = new HashMap<>();
  private final Set<String> requested = new TreeSet<>();
  private @Nullable RunningGuest guest;

  /**
   * Creates an interpreter with the suite's packages. The tools can be imported too, but a package
   * of the same name takes precedence.
   */
  FixtureInterpreter(Interpreter ofSuite, PackageSource source, List<PlannedPackage> tools) {
    this.source = source;
    this.tools = tools;
    GuestSetup setup = ofSuite.setup().withoutFiles();
    interpreter = ofSuite.factory().create("", setup, BootHints.NONE);
    scope = new Scope("", null, interpreter, Scope.Lifetime.TEST);
    setup.packages().forEach(each -> installed.put(ProjectNames.canonical(each.name()), each));
  }

  private RunningGuest guest() {
    if (guest == null) {
      RunningGuest started = scope.ready(interpreter);
      started.installer().supplyAsFallback(tools);
      guest = started;
    }
    return guest;
  }

  /**
   * Installs these packages and their dependencies, except for those that are already installed.
   */
  void load(List<String> names) {
    Set<String> wanted = new TreeSet<>(requested);
    names.stream()
        .map(ProjectNames::canonical)
        .filter(name -> !installed.containsKey(name) && (!isTool(name) || source.has(name)))
        .forEach(wanted::add);
    if (wanted.equals(requested)) {
      return;
    }
    List<PlannedPackage> missing = new ArrayList<>();
    for (PlannedPackage each : source.plan(wanted)) {
      PlannedPackage present = installed.get(ProjectNames.canonical(each.name()));
      if (present == null) {
        missing.add(each);
      } else if (!present.version().equals(each.version())) {
        throw new PyodideSetupException(
            "Loading %s needs %s, but %s is installed. Name these packages for the whole run."
                .formatted(String.join(", ", names), each, present));
      }
    }
    guest().installer().install(missing, List.of());
    missing.forEach(each -> installed.put(ProjectNames.canonical(each.name()), each));
    requested.addAll(wanted);
  }

  private boolean isTool(String name) {
    return tools.stream().anyMatch(tool -> ProjectNames.canonical(tool.name()).equals(name));
  }

  /** Passes a pickled call to {@code pytest_pyodide._target}. */
  FixtureAnswer call(byte[] request, Duration limit, @Nullable Duration cpuLimit) {
    RunningGuest ready = guest();
    ToPython values = new ToPython(unused -> 0L);
    Request serve = new InvokeMember(SERVER, List.of("serve"), values.writeEach(List.of(request)));
    Transcript log = new Transcript(MAX_LOG_LENGTH);
    output.record(log);
    ExchangeResult result =
        ready.exchange(
            scope,
            Call.of(serve, values.blobs()).converting(),
            output,
            limit,
            cpuLimit == null ? null : new CpuBudget(cpuLimit));
    // The pytest session prints the output, so the failure need not repeat it.
    output.clear();
    Optional<Failure> failure = ReplyTranslator.ofCall(ready, scope, output, result);
    String printed =
        log.parts().stream()
            .filter(part -> part.kind() != OutputPart.Kind.TRACEBACK)
            .map(OutputPart::text)
            .collect(joining());
    if (failure.isEmpty() && result.reply() instanceof Done done) {
      return FixtureAnswer.replying(done.result(ConvertedValue.class).blobs().get(0), printed);
    }
    return new FixtureAnswer(
        result.overrun() != null ? FixtureStatus.OVER_LIMIT : FixtureStatus.CRASHED,
        failure.orElseThrow().message(),
        printed);
  }

  @Override
  public void close() {
    interpreter.stop();
  }
}
