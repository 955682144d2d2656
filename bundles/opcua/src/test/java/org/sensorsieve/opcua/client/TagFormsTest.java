package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.nodes.UaDataTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.StructureType;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureField;
import org.junit.jupiter.api.Test;

/**
 * Tags that are no plain numeric components, and what servers know of tags besides their values.
 */
class TagFormsTest extends SourceCase {
  @Test
  void textThatSpellsANumberIsReadAndOtherTextIsBadQuality() throws Exception {
    host.with(NodeIds.String, "Deck/T").start();
    host.node("Deck/T").setValue(new DataValue(new Variant("20.5")));
    listen();
    assertThat(feed.sensors).containsExactlyInAnyOrder("A", "B", "T");
    host.push("Deck/T", 0, " -1.25e1 ", StatusCode.GOOD);
    host.push("Deck/T", 1, "20,5", StatusCode.GOOD);
    awaitValues("T", -12.5, Double.NaN);
    assertThat(feed.qualities.get("T")).contains("holds text");
  }

  @Test
  void eachNumberOfAStructureIsASensorAndOneThatIsNotDescribedIsNamed() throws Exception {
    host.with(NodeIds.BaseDataType, "Deck/One", "Deck/Two", "Deck/Secret").start();
    NodeId one = describe("Reading", field("Value", NodeIds.Double), field("Ok", NodeIds.Boolean));
    NodeId two =
        describe(
            "Pair",
            field("X", NodeIds.Double),
            field("Ok", NodeIds.Boolean),
            field("Y", NodeIds.Int16));
    host.node("Deck/One").setValue(new DataValue(new Variant(structure(one, 9, 0, 0))));
    host.node("Deck/Two").setValue(new DataValue(new Variant(structure(two, 11, 0, 0))));
    host.node("Deck/Secret")
        .setValue(new DataValue(new Variant(structure(id("Unknown"), 11, 0, 0))));
    listen();
    assertThat(feed.sensors).containsExactlyInAnyOrder("A", "B", "One", "Two.X", "Two.Y");
    awaitWarning("Secret (a structure with no number that its server describes)");
    host.push("Deck/One", 0, structure(one, 9, 1.5, 0), StatusCode.GOOD);
    host.push("Deck/Two", 0, structure(two, 11, 2.5, -7), StatusCode.GOOD);
    awaitValues("One", 1.5);
    awaitValues("Two.X", 2.5);
    awaitValues("Two.Y", -7.0);
  }

  @Test
  void thePropertiesOfAnObjectAreTagsAndThoseOfAVariableAreNot() throws Exception {
    host.start();
    property(id("Deck"), "C", NodeIds.Double, 1.0);
    property(id("Deck"), "NodeVersion", NodeIds.String, "1");
    property(id("Deck/A"), "Limit", NodeIds.Double, 1.0);
    open("pattern", "*, */*");
    awaitLink();
    assertThat(feed.sensors).containsExactlyInAnyOrder("A", "B", "C");
  }

  @Test
  void aValueWithChangedSemanticsHasItsUnitReadAgain() throws Exception {
    host.start();
    UaVariableNode unit = property(id("Deck/A"), "EngineeringUnits", NodeIds.String, "degC");
    listen();
    eventually().untilAsserted(() -> assertThat(feed.units).containsEntry("A", "degC"));
    unit.setValue(new DataValue(new Variant("degF")));
    host.push("Deck/A", 0, 68.0, new StatusCode(0x4000L));
    eventually().untilAsserted(() -> assertThat(feed.units).containsEntry("A", "degF"));
    awaitValues("A", 68.0);
    awaitWarning("changed the unit or the range of A");
  }

  @Test
  void aHistoryThatFailsIsNamedAndAskedForAgainUntilItComes() throws Exception {
    host.start();
    host.node("Deck/A").setHistorizing(true);
    host.quirks.history =
        () -> new HistoryReadResult(new StatusCode(StatusCodes.Bad_ServerTooBusy), null, null);
    listen();
    awaitWarning("history of A (Bad_ServerTooBusy)", "asked for again");
    DataValue value = new DataValue(new Variant(3.5), StatusCode.GOOD, DateTime.now());
    ExtensionObject data =
        ExtensionObject.encode(
            host.node("Deck/A").getNodeContext().getServer().getStaticEncodingContext(),
            new HistoryData(new DataValue[] {value}));
    host.quirks.history = () -> new HistoryReadResult(StatusCode.GOOD, null, data);
    eventually().untilAsserted(() -> assertThat(feed.pasts.get("A")).containsExactly(3.5));
    eventually().untilAsserted(() -> assertThat(feed.standing).isEmpty());
  }

  private void listen() {
    open();
    awaitLink();
  }

  private NodeId id(String name) {
    return new NodeId(host.node("Deck/A").getNodeId().getNamespaceIndex(), name);
  }

  private UaVariableNode property(NodeId owner, String name, NodeId type, Object value) {
    UaVariableNode node =
        new UaVariableNode.UaVariableNodeBuilder(host.node("Deck/A").getNodeContext())
            .setNodeId(id(owner.getIdentifier() + "/" + name))
            .setBrowseName(new QualifiedName(0, name))
            .setDisplayName(new LocalizedText(name))
            .setDataType(type)
            .setValue(new DataValue(new Variant(value)))
            .buildAndAdd();
    node.addReference(
        new Reference(node.getNodeId(), NodeIds.HasProperty, owner.expanded(), false));
    return node;
  }

  private static StructureField field(String name, NodeId type) {
    return new StructureField(name, LocalizedText.NULL_VALUE, type, -1, null, uint(0), false);
  }

  /** Adds a type, and returns the id of its encoding. */
  private NodeId describe(String name, StructureField... fields) {
    UaNodeContext context = host.node("Deck/A").getNodeContext();
    NodeId encoding = id(name + ".Binary");
    UaDataTypeNode type =
        new UaDataTypeNode(
            context,
            id(name),
            new QualifiedName(0, name),
            new LocalizedText(name),
            LocalizedText.NULL_VALUE,
            uint(0),
            uint(0),
            false);
    type.setDataTypeDefinition(
        new StructureDefinition(encoding, NodeIds.Structure, StructureType.Structure, fields));
    context.getNodeManager().addNode(type);
    type.addReference(
        new Reference(id(name), NodeIds.HasSubtype, NodeIds.Structure.expanded(), false));
    new UaObjectNode.UaObjectNodeBuilder(context)
        .setNodeId(encoding)
        .setBrowseName(new QualifiedName(0, "Default Binary"))
        .setDisplayName(new LocalizedText("Default Binary"))
        .setTypeDefinition(NodeIds.DataTypeEncodingType)
        .buildAndAdd();
    type.addReference(new Reference(id(name), NodeIds.HasEncoding, encoding.expanded(), true));
    return encoding;
  }

  /** The first bytes of a double, a Boolean and a short. */
  private static ExtensionObject structure(NodeId encoding, int bytes, double first, int last) {
    ByteBuffer body =
        ByteBuffer.allocate(11)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putDouble(first)
            .put((byte) 1)
            .putShort((short) last);
    return ExtensionObject.of(ByteString.of(Arrays.copyOf(body.array(), bytes)), encoding);
  }
}
