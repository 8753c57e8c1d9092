package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.support.Urls;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Handles the addresses of indexes, and the credentials in them. */
public final class IndexUrls {
  private static final Pattern WEB =
      Pattern.compile(
          "(?is)(?<scheme>https?://)(?:(?<login>[^/?#]*)@)?(?<host>[^/?#]*)(?<rest>.*)");

  private IndexUrls() {}

  /**
   * Returns a URL unchanged, and converts a path to a {@code file:} URL. Commas are escaped,
   * because uv splits lists at them.
   */
  static String absolute(String place, Path base) {
    if (place.contains("://") || place.startsWith("file:")) {
      return place;
    }
    try {
      return base.resolve(place).normalize().toUri().toString().replace(",", "%2C");
    } catch (InvalidPathException leftForUvToReport) {
      return place;
    }
  }

  /** Returns the file or directory of a {@code file:} URL. */
  public static Path pathOf(String fileUrl) throws FetchException {
    try {
      // uv leaves brackets in a path as they are, which Java refuses.
      return Path.of(Urls.parse(fileUrl.split("#", 2)[0].replace("[", "%5B").replace("]", "%5D")));
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new FetchException(fileUrl + " is not a valid file: URL: " + e.getMessage(), e);
    }
  }

  /** Returns an HTTP URL with the given credentials. The URL is unchanged if both are empty. */
  static String withLogin(String url, String user, String password) {
    Matcher parts = WEB.matcher(url);
    return (user.isEmpty() && password.isEmpty()) || !parts.matches()
        ? url
        : withLogin(parts, encode(user) + ":" + encode(password));
  }

  private static String withLogin(Matcher url, String login) {
    return url.group("scheme") + login + "@" + url.group("host") + url.group("rest");
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /**
   * Returns a file's URL with the credentials of an index that has the same scheme, host and port.
   * If several indexes match, the one whose path shares the longest prefix with the file's is used.
   */
  static String withLoginOf(List<String> indexes, String url) {
    Matcher file = WEB.matcher(url);
    if (!file.matches() || file.group("login") != null) {
      return url;
    }
    return indexes.stream()
        .map(WEB::matcher)
        .filter(index -> index.matches() && index.group("login") != null)
        .filter(index -> origin(index).equals(origin(file)))
        .max(Comparator.comparingInt(index -> sharedStart(index.group("rest"), file.group("rest"))))
        .map(index -> withLogin(file, index.group("login")))
        .orElse(url);
  }

  private static String origin(Matcher url) {
    String scheme = url.group("scheme").toLowerCase(Locale.ROOT);
    String usualPort = scheme.equals("https://") ? ":443$" : ":80$";
    return scheme + url.group("host").toLowerCase(Locale.ROOT).replaceFirst(usualPort, "");
  }

  private static int sharedStart(String first, String second) {
    int mismatch = Arrays.mismatch(first.toCharArray(), second.toCharArray());
    return mismatch < 0 ? first.length() : mismatch;
  }
}
