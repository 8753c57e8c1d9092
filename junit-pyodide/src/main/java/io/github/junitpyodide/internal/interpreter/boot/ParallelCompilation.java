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
 * Speeds up a first boot by compiling Python modules on the other cores. Each core runs a helper
 * guest, which starts with the modules that the boot imports last. The helpers put their bytecode
 * into the cache, where the boot finds it.
 */
final class ParallelCompilation {
  /** More than three helpers do not make the boot faster, and each uses several hundred MB. */
  private static final int MAX_HELPER_GUESTS = 3;

  private ParallelCompilation() {}

  /**
   * Runs a boot that has no snapshot. Helper guests run beside it if the engine compiles slowly and
   * the bytecode is not cached yet.
   */
  static <T> T during(Boot boot, Supplier<T> work) {
    String mark = Hashes.sha256("booted " + boot.env().getOrDefault("PYTHONOPTIMIZE", ""));
    if (!boot.compilesSlowly() || boot.bytecode().find(mark).isPresent()) {
      return work.get();
    }
    int count = Math.min(Runtime.getRuntime().availableProcessors() - 1, MAX_HELPER_GUESTS);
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

  /** Starts a helper guest, whose {@code sitecustomize.py} compiles the modules and then exits. */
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
            // Ignored: a helper always exits, and the boot compiles whatever the helper has left
            // out.
          }
        });
    return guest;
  }
}
