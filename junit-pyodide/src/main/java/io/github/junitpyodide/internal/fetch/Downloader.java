package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.wheel.Archive;
import io.github.junitpyodide.internal.support.Downloads;
import io.github.junitpyodide.internal.support.Urls;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Set;

/** Downloads over HTTP, with the JVM's proxy settings, redirects and retries. */
public final class Downloader {
  private static final int ATTEMPTS = 3;
  private static final int MAX_REDIRECTS = 10;
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final long FIRST_PAUSE_MILLIS = 250;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  private Downloader() {}

  /** Writes what the URL holds to a file in a scratch directory. */
  public static void download(Network network, String url, Path file) throws FetchException {
    network.requireOnline();
    try (Downloads.Transfer progress = network.progress().downloads().start(url)) {
      for (int attempt = 1; ; attempt++) {
        try {
          follow(Urls.parse(url), file, progress);
          return;
        } catch (UnknownHostException e) {
          throw new FetchException(
              "the host "
                  + e.getMessage()
                  + " is unknown; behind a proxy, set -Dhttps.proxyHost and -Dhttps.proxyPort",
              e);
        } catch (IOException e) {
          if (attempt == ATTEMPTS) {
            throw new FetchException(e.getMessage() + " (tried " + ATTEMPTS + " times)", e);
          }
          Thread.sleep(FIRST_PAUSE_MILLIS * attempt * attempt);
        }
      }
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new FetchException("not a valid URL: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PyodideSetupException(
          "The download of "
              + Urls.redact(url)
              + " was interrupted. If a time limit did that, allow more for the first run.",
          e);
    }
  }

  /**
   * Makes one attempt at a download, following redirects. Throws {@link IOException} for a failure
   * that another attempt may cure.
   */
  private static void follow(URI start, Path file, Downloads.Transfer progress)
      throws IOException, FetchException, URISyntaxException, InterruptedException {
    URI uri = start;
    for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
      boolean secure = "https".equalsIgnoreCase(uri.getScheme());
      if (!secure
          && !("http".equalsIgnoreCase(uri.getScheme())
              && "http".equalsIgnoreCase(start.getScheme()))) {
        throw new FetchException(
            uri + " is not followed: only https is, and http where the first address has it");
      }
      HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
      try {
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setRequestProperty("Accept", "*/*");
        connection.setRequestProperty("Accept-Encoding", "gzip");
        if (uri.getUserInfo() != null) {
          connection.setRequestProperty(
              "Authorization",
              "Basic " + Base64.getEncoder().encodeToString(uri.getUserInfo().getBytes(UTF_8)));
        }
        int status = connection.getResponseCode();
        String location = connection.getHeaderField("Location");
        if (status == HttpURLConnection.HTTP_OK) {
          save(connection, file, progress);
          ContentEncoding.decode(connection.getContentEncoding(), file);
          return;
        } else if (REDIRECTS.contains(status) && location != null) {
          uri = uri.resolve(Urls.parse(location));
        } else if (status >= 500 || status == 408 || status == 429) {
          throw new IOException("HTTP " + status);
        } else {
          throw new FetchException("HTTP " + status);
        }
      } finally {
        connection.disconnect();
      }
    }
    throw new FetchException("more than " + MAX_REDIRECTS + " redirects");
  }

  private static void save(HttpURLConnection connection, Path file, Downloads.Transfer progress)
      throws IOException, FetchException, InterruptedException {
    long expected = connection.getContentLengthLong();
    long received = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = connection.getInputStream();
        OutputStream out = Files.newOutputStream(file)) {
      for (int count = 0; count >= 0; count = in.read(buffer)) {
        received += count;
        if (Math.max(expected, received) > Archive.MAX_BYTES) {
          throw new FetchException("larger than 1 GiB, which is the limit");
        }
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        out.write(buffer, 0, count);
        progress.detail((received >> 20) + (expected < 0 ? "" : " of " + (expected >> 20)) + " MB");
      }
    }
    if (received < expected) {
      throw new EOFException("cut off after " + received + " of " + expected + " bytes");
    }
  }
}
