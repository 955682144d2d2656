package org.sensorsieve.opcua.client;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.sdk.core.types.DynamicStructType;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.sensorsieve.opcua.clock.StructureFields;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.session.Connection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the numbers in values that are text or structures. For one thread. */
final class Contents {
  private static final Logger LOG = LoggerFactory.getLogger(Contents.class);
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final int LONGEST_NUMBER = 64;

  /** Bounds what a server can make us look up and keep. */
  private static final int MOST_TYPES = 1000;

  private final Connection connection;

  /** By the id of an encoding, whether the server has told how to decode it. */
  private final Map<NodeId, Boolean> known = new HashMap<>();

  Contents(Connection connection) {
    this.connection = connection;
  }

  /**
   * A number for text that spells one, {@link StructureFields} for a structure that has some, and
   * else the same.
   */
  @Nullable Object plain(@Nullable Object content) {
    if (content instanceof String text) {
      String bare = text.length() > LONGEST_NUMBER ? "" : text.strip();
      return NUMBER.matcher(bare).matches() ? (Object) Double.valueOf(bare) : text;
    }
    if (content instanceof ExtensionObject encoded && !encoded.isNull() && isKnown(encoded)) {
      Map<String, Double> numbers = new LinkedHashMap<>();
      collect("", decode(encoded), numbers);
      return numbers.isEmpty() ? content : new StructureFields(numbers);
    }
    return content;
  }

  TagValue plain(DataValue sent, long arrival) {
    TagValue value = TagValue.of(sent, arrival);
    return value.content() instanceof Number ? value : value.holding(plain(value.content()));
  }

  /**
   * Milo looks a new type up with calls that block, so a thread that can be left behind makes them.
   */
  private boolean isKnown(ExtensionObject encoded) {
    NodeId type = encoded.getEncodingOrTypeId();
    if (!known.containsKey(type) && known.size() < MOST_TYPES) {
      String name = Thread.currentThread().getName().replaceFirst("-[a-z]+$", "") + "-types";
      try {
        known.put(
            type,
            connection.await(
                CompletableFuture.supplyAsync(
                    () -> decode(encoded) != null,
                    task -> MiloRuntime.thread(name, task).start())));
      } catch (UaException e) {
        LOG.debug("The server does not describe {}", type, e);
        known.put(type, false);
      }
    }
    return known.getOrDefault(type, false);
  }

  private @Nullable Object decode(ExtensionObject encoded) {
    try {
      return encoded.decode(connection.client().getDynamicEncodingContext());
    } catch (UaException | RuntimeException e) {
      LOG.debug("A structure of {} cannot be decoded", encoded.getEncodingOrTypeId(), e);
      return null;
    }
  }

  private static void collect(String path, @Nullable Object member, Map<String, Double> numbers) {
    if (member instanceof Number number) {
      numbers.put(path, number.doubleValue());
    } else if (member instanceof DynamicStructType structure) {
      structure
          .getMembers()
          .forEach(
              (name, inner) -> collect(path.isEmpty() ? name : path + "." + name, inner, numbers));
    }
  }
}
