package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.exchange.FixtureHost;
import io.github.junitpyodide.internal.interpreter.protocol.FixtureQuestion;
import io.github.junitpyodide.internal.interpreter.protocol.FixtureQuestion.CallFixture;
import io.github.junitpyodide.internal.interpreter.protocol.FixtureQuestion.CloseFixture;
import io.github.junitpyodide.internal.interpreter.protocol.FixtureQuestion.FindPackage;
import io.github.junitpyodide.internal.interpreter.protocol.FixtureQuestion.LoadIntoFixture;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FixtureAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FixtureStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The interpreters of the {@code selenium} fixtures of one pytest session. */
final class FixtureInterpreters implements FixtureHost, AutoCloseable {
  private final Scope suite;
  private final PackageSource packages;
  private final List<PlannedPackage> tools;
  private final Map<Integer, FixtureInterpreter> open = new HashMap<>();

  FixtureInterpreters(Scope suite, PackageSource packages, List<PlannedPackage> tools) {
    this.suite = suite;
    this.packages = packages;
    this.tools = tools;
  }

  @Override
  public FixtureAnswer answer(FixtureQuestion question, Duration limit) {
    try {
      if (question instanceof CallFixture call) {
        return interpreter(call.interpreter())
            .call(
                call.request(), Objects.requireNonNullElse(call.limit(), limit), suite.cpuLimit());
      } else if (question instanceof LoadIntoFixture load) {
        List<String> names = new ArrayList<>(load.names());
        names.addAll(packages.providersOf(load.imports()));
        interpreter(load.interpreter()).load(names);
        return FixtureAnswer.of(true);
      } else if (question instanceof CloseFixture close) {
        Optional.ofNullable(open.remove(close.interpreter())).ifPresent(FixtureInterpreter::close);
        return FixtureAnswer.of(true);
      } else if (question instanceof FindPackage find) {
        return FixtureAnswer.of(packages.has(find.name()));
      }
      return FixtureAnswer.of(packages.isUsersOwn());
    } catch (PyodideSetupException e) {
      return new FixtureAnswer(FixtureStatus.REFUSED, String.valueOf(e.getMessage()), "");
    }
  }

  private FixtureInterpreter interpreter(int number) {

    return open.computeIfAbsent(
        number, unused -> new FixtureInterpreter(suite.interpreter(), packages, tools));
  }

  @Override
  public void close() {
    open.values().forEach(FixtureInterpreter::close);
    open.clear();
  }
}
