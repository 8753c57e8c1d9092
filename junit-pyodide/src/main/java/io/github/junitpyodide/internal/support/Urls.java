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
   * Matches the user info of a URL. A password may contain an unencoded slash, but a port followed
   * by a path that contains an @ is not taken for a password.
   */
  private static final Pattern USER_INFO =
      Pattern.compile(
          "://(?:[^/\\s:\\[]{0,512}+:(?!(?:[0-9]{1,5})?[/\\\\])[^\\s?]{0,4096}@|[^/\\s]{0,4096}@)");

  /**
   * Matches a query, even with no scheme before it, because programs also print a request's path
   * alone.
   */
  private static final Pattern QUERY =
      Pattern.compile("(?<=[\\w/%~-])\\?(?:[^\\s\"`<>#]*[^\\s\"'`<>#).,:;])");

  private static final Pattern HEADER =
      Pattern.compile("(?i)(authorization[\"']?[:=] ?[\"']?(?:basic |bearer |token )?)[^\\s\"']+");

  /**
   * Matches the query parameters that select a file's form or revision at code hosts. They are not
   * secret.
   */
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
      // The original exception's message contains the whole URL, including any secret.
      throw new URISyntaxException(redact(url.replace(" ", "%20")), e.getReason());
    }
  }

  /** Hides the user info and the query of each URL in a text, and each Authorization header. */
  public static String redact(String text) {
    String shown = USER_INFO.matcher(text).replaceAll("://" + HIDDEN + "@");
    return HEADER.matcher(hideQueries(shown)).replaceAll("$1" + HIDDEN);
  }

  /**
   * Hides the queries in a text. A question mark in a glob is not taken for the start of a query.
   */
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

  /** Returns the URL without its user info. */
  public static String withoutUserInfo(String url) {
    return USER_INFO.matcher(url).replaceFirst("://");
  }

  /** Returns the URL without its user info, and without query parameters that may be secret. */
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

  /**
   * Returns a URL's scheme, host and port. The path is left out, because some indexes have a token
   * in it.
   */
  public static String origin(String url) {
    return withoutUserInfo(url).replaceFirst("(?s)(://[^/?#]*).*", "$1");
  }

  /** Returns the last part of a URL's path, decoded. */
  public static String fileName(String url) {
    String path = decode(url.split("[?#]", -1)[0]);
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }
}
