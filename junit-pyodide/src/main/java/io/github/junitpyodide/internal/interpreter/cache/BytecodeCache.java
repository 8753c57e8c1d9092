package io.github.junitpyodide.internal.interpreter.cache;

import io.github.junitpyodide.internal.interpreter.protocol.ProtocolViolationException;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunBody;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * Compiled code of one runtime. A body's key is made here, and all others in {@code _bytecode.py}.
 */
public final class BytecodeCache {
  private final DerivedFiles derived;
  private final Path directory;
  private final ReadAhead readAhead;

  /**
   * Creates the cache for one guest. The hashes of its runtime and of its own Python choose the
   * directory.
   *
   * @param importOrder the followers of keys that the guests of this run have found
   */
  public BytecodeCache(
      DerivedFiles derived,
      Map<String, String> importOrder,
      String runtimeHash,
      String guestPackageHash) {
    this.derived = derived;
    this.directory =
        derived
            .directory()
            .resolve(
                "bytecode-"
                    + runtimeHash.substring(0, 24)
                    + "-"
                    + guestPackageHash.substring(0, 12));
    readAhead = new ReadAhead(this::find, new ImportOrder(derived, importOrder, directory));
  }

  /**
   * Returns the code of a key, if it is cached, and the code that the guest will probably need
   * next.
   */
  public Map<String, byte[]> answer(String key) {
    return readAhead.answer(key);
  }

  /** Returns the code of a key, unless it is missing or damaged. */
  public Optional<byte[]> find(String key) {
    try {
      byte[] file = Files.readAllBytes(fileOf(key));
      byte[] code = Arrays.copyOfRange(file, Math.min(Integer.BYTES, file.length), file.length);
      return code.length > 0 && ByteBuffer.wrap(file).getInt() == checksum(code)
          ? Optional.of(code)
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Returns the key of a body, which is compiled with this value of PYTHONOPTIMIZE. */
  public static String keyOf(RunBody body, String optimize) {
    return Hashes.sha256(
        Json.write(List.of(optimize, body.role().name(), body.refused(), body.source().text())));
  }

  /** Stores what a guest has compiled. */
  public void keep(String key, byte[] code) {
    derived.write(
        fileOf(key),
        ByteBuffer.allocate(Integer.BYTES + code.length).putInt(checksum(code)).put(code).array());
  }

  private Path fileOf(String key) {
    if (!isKey(key)) {
      throw new ProtocolViolationException("the key " + key + " is no hash");
    }
    return directory.resolve(key);
  }

  static boolean isKey(String text) {
    for (int index = 0; index < text.length(); index++) {
      if (!HexFormat.isHexDigit(text.charAt(index))) {
        return false;
      }
    }
    return true;
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
