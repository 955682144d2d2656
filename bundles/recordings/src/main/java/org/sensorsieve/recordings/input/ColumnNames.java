package org.sensorsieve.recordings.input;

import java.util.regex.Pattern;
import org.sensorsieve.core.data.SensorNames;

/** What the name of a column says about its use. */
public final class ColumnNames {
  private static final String UNIT = "( ?[\\[(/].*)?";
  private static final Pattern TIME =
      Pattern.compile(
          "((rel|relative|elapsed|source|local|utc|unix|epoch|sample|event|device|system)\\.? ?)?"
              + "(times?|time ?stamps?|t stamp|time ?vector|date ?num|m?jd|date[ /]?time|date and time|zeit|zeitstempel|uhrzeit|datum|date"
              + "|temps|tiempo|tempo|tijd|elapsed|epoch|seconds|x value|时间|時間|時刻|время)"
              + "( ?(in )?(utc|local|[mμun]?s|secs?|seconds|millis|milliseconds|min|minutes|h|hours)| \\d+( - .*)?)?"
              + UNIT);
  private static final Pattern MAYBE_TIME =
      Pattern.compile(
          "(t|ts|tt|t ?vec|x|s|ms|secs?|utc|millis|micros|uptime)( [mμun]?s)?"
              + UNIT
              + "|.*\\btime\\b.*");
  private static final Pattern COUNTER =
      Pattern.compile(
          "#|(record|rec|index|idx|row|line|scan|sample|seq|sequence|frame|packet|counter)"
              + "( ?(no|nr|number|id|index|count|counter|#)\\.?)?|n[or]\\.?|(logger ?)?id|unnamed: \\d+");
  private static final Pattern COMMENT =
      Pattern.compile("(comment|note|remark|annotation)s?|kommentar|bemerkung|description");
  private static final Pattern LABEL =
      Pattern.compile("(.* )?(labels?|ground ?truth)|(is ?)?(anomaly|outlier)|class");
  private static final Pattern CALENDAR = Pattern.compile("year|month|day|hour|minute|second");
  private static final Pattern TAG =
      Pattern.compile(
          "(tag|sensor|channel|point|signal|variable|item|node|metric|parameter|field|series|device"
              + "|station|mote|axis) ?(name|id|path|no|number)?|name|path|tags");
  private static final Pattern VALUE =
      Pattern.compile(
          "((raw|tag|float|double|int|numeric) ?)?(value|val|reading|wert|messwert|valeur|pv)"
              + UNIT);
  private static final Pattern UNITS =
      Pattern.compile(
          "(eng(ineering)? ?)?(units?|uom)( ?(of ?measure|abbreviation|name|label))?|egu|einheit");
  private static final Pattern COLOUR_CODE = Pattern.compile("\u001b\\[[\\d;]*m");
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u00a0]+");

  private ColumnNames() {}

  public static boolean isTime(String name) {
    return matches(TIME, name);
  }

  /** A name such as "t", which is a time only if its values rise evenly. */
  public static boolean mayBeTime(String name) {
    return matches(MAYBE_TIME, name);
  }

  public static boolean isCounter(String name) {
    return matches(COUNTER, name);
  }

  public static boolean isComment(String name) {
    return matches(COMMENT, name);
  }

  /** A name under which a data set gives its authors' verdict on each row. */
  public static boolean isLabel(String name) {
    return matches(LABEL, name);
  }

  /** Whether the column holds one field of a date. */
  public static boolean isCalendar(String name) {
    return matches(CALENDAR, name);
  }

  public static boolean isTag(String name) {
    return matches(TAG, name);
  }

  public static boolean isValue(String name) {
    return matches(VALUE, name);
  }

  /** Whether the column holds the unit of each row's value. */
  public static boolean isUnit(String name) {
    return matches(UNITS, name);
  }

  /** A name on one line, without control characters. */
  public static String tidy(String name) {
    return CONTROLS.matcher(COLOUR_CODE.matcher(name).replaceAll("")).replaceAll(" ").strip();
  }

  private static boolean matches(Pattern pattern, String name) {
    return pattern.matcher(SensorNames.key(Input.shorten(name))).matches();
  }
}
