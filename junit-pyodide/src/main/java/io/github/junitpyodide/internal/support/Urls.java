package io.github.junitpyodide.internal.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Handles URLs as people write them. */
public final class Urls {
  private static final String HIDDEN = "****";

  /**
   * A password may hold a slash that is not encoded; a port and a path with an @ are no password.
   */
  private static final Pattern USER_INFO =
      Pattern.compile(
          "://(?:[^/\\s:\\[]{0,512}+:(?!(?:[0-9]{1,5})?[/\\\\])[^\\s?]{0,4096}@|[^/\\s]{0,4096}@)");

  /** Programs also print a request's path alone, so a query needs no scheme before it. */
  private static final Pattern QUERY =
      Pattern.compile("(?<=[\\w/%~-])\\?(?:[^\\s\"`<>#]*[^\\s\"'`<>#).,:;])");

  private static final Pattern HEADER =
      Pattern.compile("(?i)(authorization[\"']?[:=] ?[\"']?(?:basic |bearer |token )?)[^\\s\"']+");

  /** Parameters that choose a file's form or revision at code hosts. */
  private static final Pattern HARMLESS_PARAMETER =
      Pattern.compile("(?:raw|download|dl|inline|ref|v|version)(?:=[^&]*)?");

  private Urls() {}

  /** Undoes percent-encoding; a text that is not encoded properly is taken as it stands. */
  public static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return text;
    }
  }

  /** Reads a URL that may hold spaces and accents. */
  public static URI parse(String url) throws URISyntaxException {
    try {
      return new URI(new URI(url.replace(" ", "%20")).toASCIIString());
    } catch (URISyntaxException e) {
      // The original repeats the whole URL in its message.
      throw new URISyntaxException(redact(url.replace(" ", "%20")), e.getReason());
    }
  }

  /** Hides the user info and the query of each URL in a text, and each Authorization header. */
  public static String redact(String text) {
    String shown = USER_INFO.matcher(text).replaceAll("://" + HIDDEN + "@");
    return HEADER.matcher(hideQueries(shown)).replaceAll("$1" + HIDDEN);
  }

  /** A question mark in a glob starts no query. */
  private static String hideQueries(String text) {
    int[] previousEnd = {0};
    return QUERY
        .matcher(text)
        .replaceAll(
            query -> {
              String before = text.substring(previousEnd[0], query.start());
              previousEnd[0] = query.end();
              String word = before.substring(before.lastIndexOf(' ') + 1);
              boolean isQuery =
                  word.contains("://") || word.endsWith(".whl") || query.group().contains("=");
              return Matcher.quoteReplacement(isQuery ? "?" + HIDDEN : query.group());
            });
  }

  /** The URL without its user info. */
  public static String withoutUserInfo(String url) {
    return USER_INFO.matcher(url).replaceFirst("://");
  }

  /** The URL without its user info, and without query parameters that may be secret. */
  public static String withoutSecrets(String url) {
    String[] parts = withoutUserInfo(url).split("#", 2);
    String[] address = parts[0].split("\\?", 2);
    String query =
        address.length == 1
            ? ""
            : Stream.of(address[1].split("&", -1))
                .filter(HARMLESS_PARAMETER.asMatchPredicate())
                .collect(Collectors.joining("&"));
    return address[0]
        + (query.isEmpty() ? "" : "?" + query)
        + (parts.length == 1 ? "" : "#" + parts[1]);
  }

  /** A web address's scheme, host and port. Some indexes have a token in the path. */
  public static String origin(String url) {
    return withoutUserInfo(url).replaceFirst("(?s)(://[^/?#]*).*", "$1");
  }

  /** The last part of a URL's path, decoded. */
  public static String fileName(String url) {
    String path = decode(url.split("[?#]", -1)[0]);
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }
}
