package io.github.junitpyodide.internal.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;

/** Handles URLs as people write them. */
public final class Urls {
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
    return new URI(new URI(url.replace(" ", "%20")).toASCIIString());
  }

  /** Hides the user name and password of each URL in a text. */
  public static String redact(String text) {
    return text.replaceAll("://[^/\\s]*@", "://****@");
  }
}
