package org.sensorsieve.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.reactivex.schedulers.Schedulers;
import java.io.IOException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;

/** One connection of MQTT 3.1.1, in a clean session. For one thread. */
final class BrokerSession implements AutoCloseable {
  /** The broker publishes the will after one and a half times this silence. */
  private static final int KEEP_ALIVE_SECONDS = 10;

  private static final long ANSWER_SECONDS = 15;

  /** The messages that may wait for their acknowledgement. */
  private static final int IN_FLIGHT = 200;

  private final EventLoopGroup network;
  private final Mqtt3AsyncClient client;
  private final CompletableFuture<Throwable> broken = new CompletableFuture<>();

  BrokerSession(Mqtt3ClientBuilder settings, String thread) {
    network = new NioEventLoopGroup(1, (ThreadFactory) work -> ClientThreads.create(thread, work));
    // Messages are handled as they are read, so a backlog waits in the broker and not on the heap.
    client =
        settings
            .executorConfig()
            .nettyExecutor(network)
            .applicationScheduler(Schedulers.from(Runnable::run))
            .applyExecutorConfig()
            .addDisconnectedListener(context -> broken.complete(context.getCause()))
            .buildAsync();
  }

  void connect(Optional<Mqtt3Publish> will) throws IOException, InterruptedException {
    await(
        client
            .connectWith()
            .cleanSession(true)
            .keepAlive(KEEP_ALIVE_SECONDS)
            .willPublish(will.orElse(null))
            .send());
  }

  /**
   * The receiver is called on the network's thread, in the order of arrival. A clean session gets
   * nothing again, so acknowledgements would only have the broker wait for them, and drop messages
   * when its queue is full.
   */
  void subscribe(String filter, Consumer<Mqtt3Publish> receiver)
      throws IOException, InterruptedException {
    client.publishes(MqttGlobalPublishFilter.ALL, receiver);
    await(client.subscribeWith().topicFilter(filter).qos(MqttQos.AT_MOST_ONCE).send());
  }

  /** Returns when the broker has taken them all, in this order. */
  void publish(List<Mqtt3Publish> messages) throws IOException, InterruptedException {
    for (int from = 0; from < messages.size(); from += IN_FLIGHT) {
      List<Mqtt3Publish> some = messages.subList(from, Math.min(messages.size(), from + IN_FLIGHT));
      for (CompletableFuture<?> sent : some.stream().map(client::publish).toList()) {
        await(sent);
      }
    }
  }

  /** Throws if the connection has ended. */
  void check() throws IOException {
    if (broken.isDone()) {
      throw new IOException(broken.join());
    }
  }

  /** Ends it in good order, so that the will is not published. */
  void disconnect() throws IOException, InterruptedException {
    await(client.disconnect());
  }

  @Override
  public void close() {
    network.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }

  /** What went wrong and what to do, as the end of a sentence. */
  static String explain(Throwable failure) {
    Throwable root = failure;
    boolean handshake = false;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      root = cause;
      handshake |= cause instanceof SSLException;
      if (cause instanceof Mqtt3ConnAckException refusal) {
        return switch (refusal.getMqttMessage().getReturnCode()) {
          case BAD_USER_NAME_OR_PASSWORD, NOT_AUTHORIZED ->
              "it refuses the login. Check mqtt.user and mqtt.password";
          case IDENTIFIER_REJECTED -> "it refuses the client's id. Set mqtt.client.id";
          case UNSUPPORTED_PROTOCOL_VERSION -> "it does not speak MQTT 3.1.1";
          default -> "it is unavailable";
        };
      } else if (cause instanceof Mqtt3SubAckException) {
        return "it refuses the subscription. Allow this user to read mqtt.topic";
      } else if (cause instanceof UnknownHostException) {
        return "its name does not resolve";
      }
    }
    String words = Objects.toString(root.getMessage(), root.toString()).replaceFirst("\\.$", "");
    return handshake
        ? "TLS fails (" + words + "). Check the port, the host's name, mqtt.ca and mqtt.certificate"
        : words;
  }

  private static void await(CompletableFuture<?> answer) throws IOException, InterruptedException {
    try {
      answer.get(ANSWER_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (TimeoutException e) {
      throw new IOException("it has not answered for " + ANSWER_SECONDS + " s");
    }
  }
}
