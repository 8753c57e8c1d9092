package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Compiled code of one runtime. A body's key is made here, and all others in {@code _bytecode.py}.
 */
final class BytecodeCache {
  private final Path cache;
  private final Path directory;
  private final ReadAhead readAhead = new ReadAhead(this::find);

  BytecodeCache(Path cache, RuntimeDirectory distribution) {
    this.cache = cache;
    this.directory =
        DerivedFiles.directory(cache)
            .resolve(
                "bytecode-"
                    + distribution.fingerprint().substring(0, 24)
                    + "-"
                    + GuestPackage.HASH.substring(0, 12));
  }

  /** For a guest that asks: the key's code if it is here, and what it will probably need next. */
  Map<String, byte[]> answer(String key) {
    return readAhead.answer(key);
  }

  private Optional<byte[]> find(String key) {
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

  /**
   * Puts a body's key, and its code if that is here, into its request. That spares the guest the
   * question, so a test takes one round trip.
   *
   * @param optimize the value of PYTHONOPTIMIZE
   */
  List<byte[]> attach(Map<String, @Nullable Object> request, List<byte[]> blobs, String optimize) {
    String key =
        Hashes.sha256(
            Json.write(
                Arrays.asList(
                    optimize, request.get("role"), request.get("refused"), request.get("source"))));
    request.put("key", key);
    List<byte[]> all = new ArrayList<>(blobs);
    find(key)
        .ifPresent(
            code -> {
              request.put("code", all.size());
              all.add(code);
            });
    return all;
  }

  void keep(String key, byte[] code) {
    DerivedFiles.write(
        cache,
        fileOf(key),
        ByteBuffer.allocate(Integer.BYTES + code.length).putInt(checksum(code)).put(code).array());
  }

  private Path fileOf(String key) {
    for (int index = 0; index < key.length(); index++) {
      if (!HexFormat.isHexDigit(key.charAt(index))) {
        throw new IllegalStateException("The guest sent a key that is no hash: " + key);
      }
    }
    return directory.resolve(key);
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
