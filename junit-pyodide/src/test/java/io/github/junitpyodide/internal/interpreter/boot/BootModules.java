package io.github.junitpyodide.internal.interpreter.boot;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.type.TypeReference;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.interpreter.cache.BytecodeCache;
import io.github.junitpyodide.internal.interpreter.cache.DerivedFiles;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.testing.Kit;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * The cached bytecode of the standard modules that a boot with no snapshot imports. GraalWasm needs
 * minutes to compile them, and Node's own boots do not cache them.
 */
public final class BootModules {
  private final String version;
  private final BytecodeCache bytecode;

  public BootModules(String version, Cache cache) {
    this.version = version;
    String runtimeHash = Runtimes.pinned(version).orElseThrow();
    bytecode =
        new BytecodeCache(
            new DerivedFiles(cache.directory(), new Progress()),
            new HashMap<>(),
            runtimeHash,
            GuestPackage.HASH);
  }

  @RunInPyodide
  static class Compiling {
    static Map<String, byte[]> codeByModule;

    @Test
    void compiles(Pyodide py) {
      py.run(
          """
          import marshal, sys, zipimport
          specs = [getattr(module, "__spec__", None) for module in list(sys.modules.values())]
          code = {
              spec.name: marshal.dumps(spec.loader.get_code(spec.name))
              for spec in specs
              if spec and isinstance(spec.loader, zipimport.zipimporter)
          }
          """);
      codeByModule = py.eval("code", new TypeReference<Map<String, byte[]>>() {});
    }
  }

  /** Has Node compile the modules, apart from the named ones, and puts them into the cache. */
  public void compileOnNodeExcept(String... leftOut) {
    Kit.runAll(List.of(Compiling.class), Engine.NODE, "version=" + version).assertAllPassed(1);
    Compiling.codeByModule.forEach(
        (module, code) -> {
          if (!List.of(leftOut).contains(module)) {
            bytecode.keep(keyOf(module), code);
          }
        });
  }

  public boolean isCached(String module) {
    return bytecode.find(keyOf(module)).isPresent();
  }

  /** Returns the key that {@code sitecustomize.py} uses when Python does not optimize. */
  private static String keyOf(String module) {
    return HexFormat.of().formatHex((module + " 0").getBytes(UTF_8));
  }
}
