package io.github.junitpyodide.internal.interpreter.cache;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers one guest's questions for bytecode, and adds what earlier guests asked for next. Test
 * classes and runs mostly import the same modules in the same order, so this spares a round trip
 * for each. A key is a hash of the source, and nothing is imported for it, so a wrong guess costs
 * bytes alone.
 */
final class ReadAhead {
  static final int MOST_AT_ONCE = 32;
  static final int MOST_BYTES_FOR_A_GUEST = 8 << 20;

  private final Function<String, Optional<byte[]>> cache;
  private final ImportOrder order;
  private final Set<String> sent = new HashSet<>();
  private @Nullable String last;
  private long bytesAhead;

  ReadAhead(Function<String, Optional<byte[]>> cache, ImportOrder order) {
    this.cache = cache;
    this.order = order;
  }

  /** Returns code by key. The key that was asked for is left out if the cache lacks it. */
  Map<String, byte[]> answer(String key) {
    Map<String, byte[]> codes = new LinkedHashMap<>();
    cache.apply(key).ifPresent(code -> codes.put(key, code));
    if (last != null) {
      // A run that starts from an empty cache is spared a second file for each module.
      order.add(last, key, !codes.isEmpty());
    }
    last = key;
    if (bytesAhead < MOST_BYTES_FOR_A_GUEST && order.after(key) != null) {
      sent.add(key);
      addFollowers(key, codes);
    }
    return codes;
  }

  private void addFollowers(String key, Map<String, byte[]> codes) {
    for (String next = order.after(key);
        next != null && codes.size() < MOST_AT_ONCE && sent.add(next);
        next = order.after(next)) {
      Optional<byte[]> code = cache.apply(next);
      bytesAhead += code.map(bytes -> bytes.length).orElse(0);
      if (code.isEmpty() || bytesAhead > MOST_BYTES_FOR_A_GUEST) {
        return;
      }
      codes.put(next, code.get());
      last = next;
    }
  }
}
