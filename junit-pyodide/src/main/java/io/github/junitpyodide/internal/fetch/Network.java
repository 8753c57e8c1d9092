package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Urls;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings for downloads, including whether they are allowed at all.
 *
 * @param cdnUrl a replacement for the address of Pyodide's CDN, or null
 * @param env the environment variables for npm, pip and uv, with the {@code PATH} to find them on
 * @param progress announces the downloads
 */
public record Network(
    boolean offline, @Nullable String cdnUrl, Map<String, String> env, Progress progress) {
  private static final String CDN = "https://cdn.jsdelivr.net/pyodide";

  /** Refuses a CDN address that is no web address. */
  public Network {
    if (cdnUrl != null && !cdnUrl.startsWith("http://") && !cdnUrl.startsWith("https://")) {
      throw new PyodideSetupException(
          "junit.pyodide.cdn.url is \""
              + Urls.redact(cdnUrl)
              + "\", and must start with https:// or http://.");
    }
  }

  /** Returns the CDN's URL for a file of a release. */
  public String onCdn(String version, String fileName) {
    String base = Objects.requireNonNullElse(cdnUrl, CDN).replaceAll("/+$", "");
    return (base.contains("{version}") ? base : base + "/v{version}/full")
            .replace("{version}", version)
        + "/"
        + fileName;
  }

  /** Throws in offline mode. */
  public void requireOnline() throws FetchException {
    if (offline) {
      throw new FetchException("not tried, since junit.pyodide.offline is set");
    }
  }
}
