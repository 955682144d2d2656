package org.sensorsieve.mqtt;

import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientSslConfigBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

/**
 * The PEM files of a TLS connection. The broker's name is always checked against its certificate.
 *
 * @param authorities those that are trusted; without them, the JVM's are
 */
record Tls(Optional<Path> authorities, Optional<Path> certificate, Optional<Path> key) {
  private static final Pattern KEY = Pattern.compile("-BEGIN PRIVATE KEY-+([^-]+)-+END");

  static Tls of(MqttKeys keys) {
    if (keys.has("certificate") || keys.has("key")) {
      keys.required("certificate", "client.crt");
      keys.required("key", "client.key");
    }
    return new Tls(keys.path("ca"), keys.path("certificate"), keys.path("key"));
  }

  MqttClientSslConfig load() throws IOException {
    MqttClientSslConfigBuilder config = MqttClientSslConfig.builder();
    try {
      if (authorities.isPresent()) {
        KeyStore store = emptyStore();
        for (Certificate trusted : certificates("ca", authorities.get())) {
          store.setCertificateEntry("ca" + store.size(), trusted);
        }
        TrustManagerFactory trust =
            TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        config = config.trustManagerFactory(trust);
      }
      if (certificate.isPresent()) {
        Certificate[] chain = certificates("certificate", certificate.get());
        KeyStore store = emptyStore();
        char[] open = "in memory".toCharArray();
        store.setKeyEntry("own", privateKey(chain[0].getPublicKey().getAlgorithm()), open, chain);
        KeyManagerFactory own =
            KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        own.init(store, open);
        config = config.keyManagerFactory(own);
      }
    } catch (GeneralSecurityException e) {
      throw new IOException("the certificates cannot be used (" + e.getMessage() + ")");
    }
    return config.build();
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  private static Certificate[] certificates(String name, Path file) throws IOException {
    Certificate[] found;
    try (InputStream in = Files.newInputStream(file)) {
      found =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(in)
              .toArray(Certificate[]::new);
    } catch (IOException | GeneralSecurityException e) {
      found = new Certificate[0];
    }
    if (found.length == 0) {
      throw new IOException("mqtt." + name + ": no certificate can be read from " + file);
    }
    return found;
  }

  private PrivateKey privateKey(String algorithm) throws IOException {
    try {
      Matcher pem = KEY.matcher(Files.readString(key.orElseThrow()));
      byte[] bytes = Base64.getMimeDecoder().decode(pem.find() ? pem.group(1) : "");
      return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(bytes));
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(
          "mqtt.key: no unencrypted PKCS #8 key for the certificate can be read from "
              + key.orElseThrow());
    }
  }
}
