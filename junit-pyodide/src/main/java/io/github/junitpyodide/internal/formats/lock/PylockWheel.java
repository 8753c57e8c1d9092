package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.SlashPaths;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A wheel that a {@code pylock.toml} names. It has a path, a URL or both.
 *
 * @param path from the lockfile's directory; "" if it has none
 * @param url "" if it has none
 * @param size in bytes; -1 if the lockfile gives none
 * @param hashes in lower case, by the names that Python's hashlib has for the algorithms
 */
public record PylockWheel(
    WheelName name, String path, String url, long size, Map<String, String> hashes) {
  private static final Map<String, String> JAVA_ALGORITHMS =
      Map.of(
          "md5", "MD5",
          "sha1", "SHA-1",
          "sha224", "SHA-224",
          "sha256", "SHA-256",
          "sha384", "SHA-384",
          "sha512", "SHA-512",
          "sha3_224", "SHA3-224",
          "sha3_256", "SHA3-256",
          "sha3_384", "SHA3-384",
          "sha3_512", "SHA3-512");

  /** Returns the name of the file that a wheel's or an archive's table stands for. */
  static String fileNameIn(CheckedFields table) {
    if (table.text("path").isEmpty() && table.text("url").isEmpty()) {
      throw table.invalid("url", "is missing, and so is \"path\"");
    }
    String path = table.text("path").replace('\\', '/');
    return table.has("name")
        ? table.requiredText("name")
        : path.isEmpty() ? Urls.fileName(table.text("url")) : SlashPaths.name(path);
  }

  static PylockWheel read(CheckedFields table) {
    String fileName = fileNameIn(table);
    if (!LockEntry.isFileName(fileName)) {
      throw table.invalid("name", "is \"" + fileName + "\", and must be the name of a file");
    }
    WheelName name;
    try {
      name = WheelName.parse(fileName);
    } catch (PyodideSetupException e) {
      throw table.invalid(
          "name",
          "is \"" + fileName + "\", and must have the form name-version-python-abi-platform.whl");
    }
    CheckedFields written = table.table("hashes");
    Map<String, String> hashes = new TreeMap<>();
    for (String key : written.values().keySet()) {
      String algorithm = key.toLowerCase(Locale.ROOT);
      String hash = written.text(key).toLowerCase(Locale.ROOT);
      if (!hash.matches(algorithm.equals("sha256") ? "[0-9a-f]{64}" : "[0-9a-f]+")) {
        throw written.invalid(key, "must be the whole hash, in hexadecimal digits");
      }
      hashes.put(algorithm, hash);
    }
    return new PylockWheel(name, table.text("path"), table.text("url"), table.size("size"), hashes);
  }

  /** Returns the wheel's SHA-256, or "" if the lockfile gives none. */
  public String sha256() {
    return hashes.getOrDefault("sha256", "");
  }

  /**
   * Returns how a file differs from this wheel, or nothing if it does not. Only one hash is
   * checked: the SHA-256 if there is one, and otherwise the longest.
   *
   * @param sha256 the file's SHA-256, which the caller has already computed
   */
  public Optional<String> difference(Path file, String sha256) throws IOException {
    if (!hashes.isEmpty()) {
      String algorithm = hashes.containsKey("sha256") ? "sha256" : longestHash();
      String actual = algorithm.equals("sha256") ? sha256 : digest(file, algorithm);
      if (!actual.equals(hashes.get(algorithm))) {
        return Optional.of(describe(algorithm, hashes.get(algorithm), actual));
      }
    }
    return size < 0 || size == Files.size(file)
        ? Optional.empty()
        : Optional.of(describe("size", size, Files.size(file)));
  }

  private static String describe(String what, @Nullable Object expected, Object actual) {
    return "\n  "
        + what
        + " in the lockfile: "
        + expected
        + "\n  "
        + what
        + " of the file:     "
        + actual;
  }

  private String longestHash() {
    return hashes.entrySet().stream()
        .filter(hash -> JAVA_ALGORITHMS.containsKey(hash.getKey()))
        .max(Comparator.comparingInt(hash -> hash.getValue().length()))
        .orElseThrow(
            () ->
                new PyodideSetupException(
                    "The lockfile pins "
                        + name.fileName()
                        + " only by "
                        + String.join(" and ", hashes.keySet())
                        + ", which cannot be checked. Add its sha256 to \"hashes\"."))
        .getKey();
  }

  private static String digest(Path file, String algorithm) throws IOException {
    try {
      return Hashes.digest(file, MessageDigest.getInstance(JAVA_ALGORITHMS.get(algorithm)));
    } catch (NoSuchAlgorithmException e) {
      throw new IOException("this JVM has no " + algorithm, e);
    }
  }

  /** Returns the file name. The URL is left out, since it may hold a secret. */
  @Override
  public String toString() {
    return name.fileName();
  }
}
