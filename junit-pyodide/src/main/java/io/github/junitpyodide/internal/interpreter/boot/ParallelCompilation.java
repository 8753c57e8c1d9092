package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.protocol.Request.BootRuntime;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Resources;
import io.github.junitpyodide.internal.support.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Lets the other cores compile for a first boot. Each has a guest that starts with the modules that
 * the boot imports last, and puts their bytecode into the cache, where the boot looks first.
 */
final class ParallelCompilation {
  /** More would wait for the boot's own work, and each takes some hundred megabytes. */
  private static final int MOST_GUESTS = 3;

  private ParallelCompilation() {}

  /** Does the work of a boot with no snapshot. */
  static <T> T during(Boot boot, Supplier<T> work) {
    String mark = Hashes.sha256("booted " + boot.env().getOrDefault("PYTHONOPTIMIZE", ""));
    if (!boot.compilesSlowly() || boot.bytecode().find(mark).isPresent()) {
      return work.get();
    }
    int count = Math.min(Runtime.getRuntime().availableProcessors() - 1, MOST_GUESTS);
    List<Connection> guests = new ArrayList<>();
    try {
      for (int number = 0; number < count; number++) {
        guests.add(start(boot, share(number, count)));
      }
      T result = work.get();
      boot.bytecode().keep(mark, new byte[] {1});
      return result;
    } finally {
      guests.forEach(Connection::kill);
    }
  }

  private static List<String> share(int number, int count) {
    List<String> all =
        Resources.text("interpreter/boot/boot-modules.txt")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .toList();
    List<String> own = new ArrayList<>();
    for (int at = all.size() - 1 - number; at >= 0; at -= count) {
      own.add(all.get(at));
    }
    return own;
  }

  /** {@code sitecustomize.py} compiles the modules, and then exits. */
  static Connection start(Boot boot, List<String> modules) {
    Map<String, String> env = new HashMap<>(boot.env());
    env.put("JUNIT_PYODIDE_COMPILE", String.join(" ", modules));
    Connection guest = boot.connect(null);
    BootRuntime request = new BootRuntime(boot.setup(env, List.of()), null);
    Threads.execute(
        () -> {
          try {
            SetupRequests.ask(guest, request, List.of(), "The guest has ended");
          } catch (PyodideSetupException expected) {
            // Whatever it has not compiled, the boot does.
          }
        });
    return guest;
  }
}
