package io.github.junitpyodide.internal.formats.packaging;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A version as PEP 440 defines and orders it. */
public final class Version implements Comparable<Version> {
  private static final int MAX_LENGTH = 256;
  private static final Pattern SYNTAX =
      Pattern.compile(
          "v?(?:(?<epoch>[0-9]+)!)?(?<release>[0-9]+(?:\\.[0-9]+)*)"
              + "(?:[-_.]?(?<phase>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<pre>[0-9]*))?"
              + "(?:-(?<bare>[0-9]+)|[-_.]?(?:post|rev|r)[-_.]?(?<post>[0-9]*))?"
              + "(?:[-_.]?dev[-_.]?(?<dev>[0-9]*))?"
              + "(?:\\+(?<local>[a-z0-9]+(?:[-_.][a-z0-9]+)*))?",
          Pattern.CASE_INSENSITIVE);

  private final BigInteger epoch;
  private final List<BigInteger> release;

  /** {@code a}, {@code b} or {@code rc}; empty if this is no alpha, beta or candidate. */
  private final String phase;

  private final BigInteger pre;
  private final @Nullable BigInteger post;
  private final @Nullable BigInteger dev;
  private final List<String> local;

  private Version(
      BigInteger epoch,
      List<BigInteger> release,
      String phase,
      BigInteger pre,
      @Nullable BigInteger post,
      @Nullable BigInteger dev,
      List<String> local) {
    this.epoch = epoch;
    this.release = List.copyOf(release);
    this.phase = phase;
    this.pre = pre;
    this.post = post;
    this.dev = dev;
    this.local = List.copyOf(local);
  }

  /** Reads a version. Throws {@link IllegalArgumentException} if the text is not a version. */
  public static Version parse(String text) {
    return tryParse(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "\"" + text + "\" is not a version, such as 1.2 or 2.0rc1"));
  }

  /** Reads a version. The result is empty if the text is not a version. */
  public static Optional<Version> tryParse(String text) {
    Matcher parts = SYNTAX.matcher(text.strip());
    if (text.length() > MAX_LENGTH || !parts.matches()) {
      return Optional.empty();
    }
    List<BigInteger> release = new ArrayList<>();
    for (String part : parts.group("release").split("\\.", -1)) {
      release.add(new BigInteger(part));
    }
    List<String> local = new ArrayList<>();
    if (parts.group("local") != null) {
      for (String part : parts.group("local").toLowerCase(Locale.ROOT).split("[-_.]", -1)) {
        local.add(isNumber(part) ? new BigInteger(part).toString() : part);
      }
    }
    String post = parts.group("bare") != null ? parts.group("bare") : parts.group("post");
    return Optional.of(
        new Version(
            number(parts.group("epoch")),
            release,
            phase(parts.group("phase")),
            number(parts.group("pre")),
            post == null ? null : number(post),
            parts.group("dev") == null ? null : number(parts.group("dev")),
            local));
  }

  private static BigInteger number(@Nullable String digits) {
    return digits == null || digits.isEmpty() ? BigInteger.ZERO : new BigInteger(digits);
  }

  private static String phase(@Nullable String spelling) {
    if (spelling == null) {
      return "";
    }
    String initial = spelling.substring(0, 1).toLowerCase(Locale.ROOT);
    return initial.equals("a") || initial.equals("b") ? initial : "rc";
  }

  private static boolean isNumber(String part) {
    return part.chars().allMatch(Character::isDigit);
  }

  /** Returns the epoch and release numbers alone: {@code 1.2rc1+x} gives {@code 1.2}. */
  public Version base() {
    return new Version(epoch, release, "", BigInteger.ZERO, null, null, List.of());
  }

  /** Returns the version without its +local part. */
  public Version withoutLocal() {
    return new Version(epoch, release, phase, pre, post, dev, List.of());
  }

  /** Returns the version without its post-release, development and local parts. */
  Version withoutPost() {
    return new Version(epoch, release, phase, pre, null, null, List.of());
  }

  Version firstDevRelease() {
    return new Version(epoch, release, phase, pre, post, BigInteger.ZERO, List.of());
  }

  /** Returns whether this is an alpha, a beta, a release candidate or a development release. */
  public boolean isPreRelease() {
    return !phase.isEmpty() || dev != null;
  }

  boolean isPostRelease() {
    return post != null;
  }

  boolean hasLocal() {
    return !local.isEmpty();
  }

  int releaseLength() {
    return release.size();
  }

  /** Returns whether the epoch and the first {@code length} release numbers are the other's. */
  boolean sharesPrefix(Version other, int length) {
    return epoch.equals(other.epoch) && compareRelease(other, length) == 0;
  }

  private int compareRelease(Version other, int length) {
    int order = 0;
    for (int i = 0; order == 0 && i < length; i++) {
      order = releaseAt(i).compareTo(other.releaseAt(i));
    }
    return order;
  }

  private BigInteger releaseAt(int index) {
    return index < release.size() ? release.get(index) : BigInteger.ZERO;
  }

  /**
   * Returns a key that sorts a bare development release before a, b and rc, and a final release
   * after them.
   */
  private String phaseKey() {
    if (!phase.isEmpty()) {
      return phase;
    }
    return post == null && dev != null ? "" : "z";
  }

  @Override
  public int compareTo(Version other) {
    int[] orders = {
      epoch.compareTo(other.epoch),
      compareRelease(other, Math.max(release.size(), other.release.size())),
      phaseKey().compareTo(other.phaseKey()),
      pre.compareTo(other.pre),
      compareOptional(post, other.post, -1),
      compareOptional(dev, other.dev, 1),
      compareLocal(other)
    };
    for (int order : orders) {
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private static int compareOptional(@Nullable BigInteger a, @Nullable BigInteger b, int absent) {
    if (a == null) {
      return b == null ? 0 : absent;
    }
    return b == null ? -absent : a.compareTo(b);
  }

  private int compareLocal(Version other) {
    for (int i = 0; i < Math.min(local.size(), other.local.size()); i++) {
      String a = local.get(i);
      String b = other.local.get(i);
      int order = Boolean.compare(isNumber(a), isNumber(b));
      if (order == 0) {
        order = isNumber(a) ? number(a).compareTo(number(b)) : a.compareTo(b);
      }
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(local.size(), other.local.size());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Version version && compareTo(version) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        epoch, releaseAt(0), releaseAt(1), releaseAt(2), phase, pre, post, dev, local);
  }

  /** Returns the normal form. */
  @Override
  public String toString() {
    return (epoch.signum() == 0 ? "" : epoch + "!")
        + release.stream().map(BigInteger::toString).collect(joining("."))
        + (phase.isEmpty() ? "" : phase + pre)
        + (post == null ? "" : ".post" + post)
        + (dev == null ? "" : ".dev" + dev)
        + (local.isEmpty() ? "" : "+" + String.join(".", local));
  }
}
