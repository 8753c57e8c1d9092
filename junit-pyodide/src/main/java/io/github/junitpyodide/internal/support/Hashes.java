package io.github.junitpyodide.internal.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** Digests in lower-case hex. They are SHA-256 unless the caller gives another algorithm. */
public final class Hashes {
  private Hashes() {}

  /** Returns the digest of a text's UTF-8 bytes. */
  public static String sha256(String text) {
    return sha256(text.getBytes(StandardCharsets.UTF_8));
  }

  public static String sha256(byte[] bytes) {
    return HexFormat.of().formatHex(newDigest().digest(bytes));
  }

  /** Returns one digest of several byte arrays. A zero byte is hashed after each array. */
  public static String sha256(List<byte[]> contents) {
    MessageDigest digest = newDigest();
    for (byte[] content : contents) {
      digest.update(content);
      digest.update((byte) 0);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Returns the digest of a file's content. */
  public static String sha256(Path file) throws IOException {
    return digest(file, newDigest());
  }

  /** Returns the digest of a file's content, by any algorithm. */
  public static String digest(Path file, MessageDigest digest) throws IOException {
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
