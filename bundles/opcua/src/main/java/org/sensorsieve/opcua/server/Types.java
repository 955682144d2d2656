package org.sensorsieve.opcua.server;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.nodes.UaDataTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectTypeNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumField;

/** The types of our namespace. {@code config/SensorSieve.NodeSet2.xml} describes the same nodes. */
final class Types {
  /** The states of NAMUR NE 107, in the order of their numbers. */
  enum Health {
    NORMAL,
    FAILURE,
    CHECK_FUNCTION,
    OFF_SPEC,
    MAINTENANCE_REQUIRED
  }

  /** A variable that every instance of a type has. */
  record Member(String name, NodeId dataType, String description) {}

  /** An object type and its variables, which are numbered on from its own id. */
  record ObjectType(int number, String name, List<Member> members) {}

  private final Space space;
  final ObjectType monitor;
  final ObjectType sensor;

  Types(Space space) {
    this.space = space;
    NodeId health = declareHealth();
    monitor =
        declare(
            1000,
            "MonitorType",
            new Member("State", NodeIds.String, "What the monitor is doing."),
            new Member("Reason", NodeIds.String, "One sentence on the state."),
            new Member("FaultCount", NodeIds.UInt32, "The number of raised flags."),
            new Member("LastDiagnosis", NodeIds.DateTime, "The end of the last window judged."),
            new Member("Heartbeat", NodeIds.UInt32, "Counts up while the monitor runs."),
            new Member(
                "ScreenedCount", NodeIds.UInt32, "The sensors that are ok, but only screened."),
            new Member(
                "GainTolerance",
                NodeIds.Double,
                "The share by which a gain may be off without a flag."));
    sensor =
        declare(
            2000,
            "SensorType",
            new Member("Fault", NodeIds.Boolean, "The sensor reports wrongly."),
            new Member("Probability", NodeIds.Double, "The probability of a fault, 0 to 1."),
            new Member("Kind", NodeIds.String, "The kind of fault, or empty."),
            new Member("DeviceHealth", health, "The state in the terms of NAMUR NE 107."),
            new Member(
                "Estimate", NodeIds.Double, "The reading as trusted sensors reconstruct it."),
            new Member("Reason", NodeIds.String, "The evidence, or why there is none."),
            new Member(
                "Witnessed",
                NodeIds.Boolean,
                "Other sensors are compared with it; if not, it is only screened."),
            new Member(
                "Gain", NodeIds.Double, "Its reading over what the others predict; 1 as trained."),
            new Member("GainMargin", NodeIds.Double, "Half the width of the 95% interval of Gain."),
            new Member("Lag", NodeIds.Double, "The seconds that it runs behind the others."),
            new Member("LagMargin", NodeIds.Double, "Half the width of the 95% interval of Lag."),
            new Member(
                "Advice",
                NodeIds.String,
                "What to do: unknown, none, watch, synchronise, recalibrate or repair."),
            new Member(
                "RuledOutGain",
                NodeIds.Double,
                "The smallest error of gain that is ruled out, as a share."),
            new Member(
                "RuledOut", NodeIds.String, "The smallest fault of each kind that is ruled out."),
            new Member(
                "Bias",
                NodeIds.Double,
                "Of a slow sensor, its reading less what the others predict."),
            new Member("BiasMargin", NodeIds.Double, "Half the width of the 95% interval of Bias."),
            new Member("Unit", NodeIds.String, "The unit of Bias and Estimate, or empty."));
  }

  /** Adds an instance's variables, whose ids are the path and their names. */
  Map<String, ReadOnlyVariable> instantiate(ObjectType type, NodeId instance, String path) {
    Map<String, ReadOnlyVariable> variables = new HashMap<>();
    for (Member member : type.members()) {
      variables.put(member.name(), add(instance, space.freeId(path + "/" + member.name()), member));
    }
    return variables;
  }

  private ReadOnlyVariable add(NodeId parent, NodeId id, Member member) {
    return space.variable(
        parent,
        id,
        new ReadOnlyVariable.Declaration(
            space.name(member.name()),
            member.dataType(),
            ValueRanks.Scalar,
            NodeIds.BaseDataVariableType,
            LocalizedText.english(member.description())));
  }

  private ObjectType declare(int number, String name, Member... members) {
    NodeId id = space.id(number);
    new UaObjectTypeNode.UaObjectTypeNodeBuilder(space.getNodeContext())
        .setNodeId(id)
        .setBrowseName(space.name(name))
        .setDisplayName(new LocalizedText(name))
        .setIsAbstract(false)
        .buildAndAdd();
    space.link(NodeIds.BaseObjectType, NodeIds.HasSubtype, id);
    for (int i = 0; i < members.length; i++) {
      NodeId member = add(id, space.id(number + 1L + i), members[i]).id;
      space.pointTo(member, NodeIds.HasModellingRule, NodeIds.ModellingRule_Mandatory);
    }
    return new ObjectType(number, name, List.of(members));
  }

  private NodeId declareHealth() {
    NodeId id = space.id(3000);
    String name = "DeviceHealthEnumeration";
    UaDataTypeNode node =
        new UaDataTypeNode(
            space.getNodeContext(),
            id,
            space.name(name),
            new LocalizedText(name),
            LocalizedText.NULL_VALUE,
            UInteger.MIN,
            UInteger.MIN,
            false);
    List<EnumField> fields = new ArrayList<>();
    for (Health state : Health.values()) {
      LocalizedText text = new LocalizedText(state.name());
      fields.add(new EnumField((long) fields.size(), text, LocalizedText.NULL_VALUE, state.name()));
    }
    node.setDataTypeDefinition(new EnumDefinition(fields.toArray(EnumField[]::new)));
    space.getNodeManager().addNode(node);
    space.link(NodeIds.Enumeration, NodeIds.HasSubtype, id);
    space
        .variable(
            id,
            space.id(3001),
            new ReadOnlyVariable.Declaration(
                new QualifiedName(0, "EnumStrings"),
                NodeIds.LocalizedText,
                ValueRanks.OneDimension,
                NodeIds.PropertyType,
                LocalizedText.NULL_VALUE))
        .set(
            fields.stream().map(EnumField::getDisplayName).toArray(LocalizedText[]::new),
            StatusCode.GOOD,
            DateTime.now());
    return id;
  }
}
