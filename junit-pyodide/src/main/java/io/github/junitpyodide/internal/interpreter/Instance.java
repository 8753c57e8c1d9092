package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.failure.Circumstances;
import io.github.junitpyodide.internal.source.PythonSource;
import io.github.junitpyodide.internal.stream.Terminal;
import io.github.junitpyodide.internal.stream.Transcript;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Progress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One life of an interpreter: a guest with its packages, until it crashes or is killed. */
final class Instance {
  private final Connection connection;
  private final RuntimeFacts runtime;
  private final Options options;
  private final Installer installer;
  private final Map<String, PythonSource> sources = new HashMap<>();

  /** For each scope that the guest knows, how many calls of its journal it has seen. */
  private final Map<Scope, Integer> caughtUp = new HashMap<>();

  Instance(Blueprint blueprint) {
    Boot.Booted booted = Boot.of(blueprint).run();
    connection = booted.connection();
    runtime = booted.runtime();
    options = blueprint.options();
    installer = new Installer(connection);
    Progress.sayOnce("Running on " + runtime);
    try {
      if (!blueprint.plan().env().isEmpty()) {
        Call call =
            new Call("environ").with("scopes", List.of(0)).with("env", blueprint.plan().env());
        Boot.ask(connection, call, "The variables of env cannot be set");
      }
      installer.install(blueprint.plan().packages(), blueprint.plan().files());
    } catch (RuntimeException | Error e) {
      connection.kill();
      throw e;
    }
  }

  Connection connection() {
    return connection;
  }

  RuntimeFacts runtime() {
    return runtime;
  }

  Options options() {
    return options;
  }

  Map<Scope, Integer> caughtUp() {
    return caughtUp;
  }

  /** Sends a call on behalf of a scope, and waits for its end. */
  Exchange.Outcome exchange(Scope scope, Call call, Terminal terminal, @Nullable CpuBudget budget) {
    Map<String, @Nullable Object> fields = new HashMap<>(call.fields());
    fields.put("scopes", scope.path());
    fields.putAll(terminal.settings().forGuest());
    if (budget != null) {
      fields.put("cpu", true);
    }
    PythonSource source = call.source();
    if (source != null) {
      if (sources.put(source.guestFile(), source) == null && fields.containsKey("role")) {
        fields.put("save", true);
      }
      if (options.trace()) {
        fields.putIfAbsent("trace", 20);
      }
    }
    connection.guest().send(Message.frame(fields, call.blobs()));
    Exchange.Outcome outcome =
        new Exchange(
                connection,
                terminal,
                new Watchdog(connection, options.timeout(), options.grace(), budget))
            .await();
    if (outcome.crashed()) {
      connection.kill();
    }
    return outcome;
  }

  /** Drops what was kept for a scope that has ended. */
  void forget(Scope scope, List<String> snippets) {
    caughtUp.remove(scope);
    snippets.forEach(sources::remove);
  }

  Circumstances circumstances(Terminal terminal, List<Fields> trace) {
    Transcript transcript = terminal.transcript();
    return new Circumstances(
        runtime.description(),
        transcript.stdout(),
        transcript.stderr(),
        sources::get,
        installer.unresolved(),
        options.trace() ? trace.subList(Math.max(0, trace.size() - 20), trace.size()) : List.of());
  }
}
