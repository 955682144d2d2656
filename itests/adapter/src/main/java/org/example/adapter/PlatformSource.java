package org.example.adapter;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.example.platform.TagService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.source.Discovery;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.api.source.Tag;

/** Feeds a monitor the host's channels whose ids start with {@code platform.prefix}. */
@Component(property = Source.NAME + "=platform")
public final class PlatformSource implements Source, Discovery {
  private final TagService host;

  @Activate
  public PlatformSource(@Reference TagService host) {
    this.host = host;
  }

  @Override
  public List<Tag> discover(Map<String, String> settings, Duration patience) {
    return host.channels().stream()
        .filter(channel -> channel.id().startsWith(settings.getOrDefault("prefix", "")))
        .map(channel -> Tag.named(channel.id()).withRate(channel.hertz()).withUnit(channel.unit()))
        .toList();
  }

  @Override
  public Subscription open(String monitor, Map<String, String> settings, Feed feed) {
    List<Tag> tags = discover(settings, Duration.ZERO);
    Map<String, Integer> places =
        IntStream.range(0, tags.size())
            .boxed()
            .collect(Collectors.toMap(place -> tags.get(place).name(), place -> place));
    feed.describe(tags);
    feed.connected();
    TagService.Listener listener =
        (id, epochNanos, value) -> {
          Integer place = places.get(id);
          if (place != null) {
            feed.sample(place, epochNanos, value);
          }
        };
    host.addListener(listener);
    return () -> host.removeListener(listener);
  }
}
