package io.github.junitpyodide.internal.engine.graalwasm;

import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import io.github.junitpyodide.internal.formats.wasm.lowering.ExceptionLowering;
import io.github.junitpyodide.internal.formats.wasm.lowering.UnsupportedFeatureException;
import io.github.junitpyodide.internal.support.Hashes;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the wasm modules that guests compile, which means rewriting them to run without the
 * exception handling that GraalWasm lacks. All guests of a JVM share the results.
 */
public final class GraalLowering {
  /**
   * Smaller modules are not cached. Emscripten compiles hundreds of tiny modules, and parsing one
   * is faster than hashing it.
   */
  private static final int MIN_CACHED_BYTES = 1024;

  private final String engine;

  /**
   * The lowered modules, by the hash of the original. An empty result means that the original is
   * used as it is.
   */
  private final Map<String, SoftReference<Optional<byte[]>>> results = new ConcurrentHashMap<>();

  /**
   * @param engine the engine's name and version
   */
  GraalLowering(String engine) {
    this.engine = engine;
  }

  /**
   * Returns the lowered module, or null if the module needs no lowering or cannot be lowered. The
   * engine then gets the original.
   */
  @Export
  public @Nullable ByteBuffer lower(Value buffer, long offset, int length) {
    return lower(GraalBuffers.read(buffer, offset, length)).map(ByteBuffer::wrap).orElse(null);
  }

  Optional<byte[]> lower(byte[] module) {
    if (module.length < MIN_CACHED_BYTES) {
      return attempt(module);
    }
    String hash = Hashes.sha256(module);
    return Optional.ofNullable(results.get(hash))
        .map(SoftReference::get)
        .orElseGet(
            () -> {
              Optional<byte[]> result = attempt(module);
              results.put(hash, new SoftReference<>(result));
              return result;
            });
  }

  /**
   * Explains why the engine has refused a module. Returns the empty string if nothing is known
   * beyond the engine's own message.
   */
  @Export
  public String explain(Value buffer, long offset, int length) {
    try {
      ExceptionLowering.lower(GraalBuffers.read(buffer, offset, length));
      return "";
    } catch (UnsupportedFeatureException e) {
      return "The module "
          + e.getMessage()
          + ", which "
          + engine
          + " lacks. Build it without that feature, or choose another engine.";
    } catch (MalformedModuleException e) {
      return "The file " + e.getMessage();
    }
  }

  private static Optional<byte[]> attempt(byte[] module) {
    try {
      return ExceptionLowering.lower(module);
    } catch (MalformedModuleException | UnsupportedFeatureException e) {
      return Optional.empty();
    }
  }
}
