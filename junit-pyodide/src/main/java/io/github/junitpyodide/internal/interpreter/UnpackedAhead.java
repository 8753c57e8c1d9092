package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.formats.wheel.Installation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The files of the first few packages, unpacked while their guest still boots. */
final class UnpackedAhead {
  private static final int MOST_BYTES = 16 << 20;

  private final IdentityHashMap<PlannedPackage, List<Map.Entry<String, byte[]>>> files =
      new IdentityHashMap<>();
  private long bytes;

  /** Unpacks in order, and stops at the first package that does not fit, or cannot be read. */
  UnpackedAhead(List<PlannedPackage> packages) {
    try {
      for (PlannedPackage each : packages) {
        // Python source shrinks to about a quarter.
        if (each.installation().archive().file().toFile().length() > (MOST_BYTES - bytes) / 4) {
          break;
        }
        files.put(each, unpack(each));
      }
    } catch (IOException e) {
      // It is unpacked again when it is installed, which reports any lasting error.
    }
  }

  private List<Map.Entry<String, byte[]>> unpack(PlannedPackage planned) throws IOException {
    List<Map.Entry<String, byte[]>> unpacked = new ArrayList<>();
    planned.install(
        (path, content) -> {
          bytes += content.length;
          if (bytes > MOST_BYTES) {
            throw new IOException("It is too large to hold");
          }
          unpacked.add(Map.entry(path, content));
        });
    return unpacked;
  }

  /** Like {@link PlannedPackage#install}. The files are then no longer held. */
  void install(PlannedPackage planned, Installation.Sink sink) throws IOException {
    List<Map.Entry<String, byte[]>> unpacked = files.remove(planned);
    if (unpacked == null) {
      planned.install(sink);
      return;
    }
    for (Map.Entry<String, byte[]> file : unpacked) {
      sink.accept(file.getKey(), file.getValue());
    }
  }
}
