package org.sensorsieve.recordings;

import java.util.regex.Pattern;
import org.sensorsieve.core.data.SensorNames;

/** What the name of a column says about its use. */
final class ColumnNames {
  private static final String UNIT = "( ?[\\[(/].*)?";
  private static final Pattern TIME =
      Pattern.compile(
          "((rel|relative|elapsed|source|local|utc|unix|epoch|sample|event|device|system)\\.? ?)?"
              + "(time|time ?stamp|date[ /]?time|date and time|zeit|zeitstempel|uhrzeit|datum|date"
              + "|temps|tiempo|tempo|tijd|elapsed|epoch|seconds|x value|时间|時間|時刻|время)"
              + "( ?(in )?(utc|local|[mμun]?s|secs?|seconds|millis|milliseconds|min|minutes|h|hours)| \\d+( - .*)?)?"
              + UNIT);
  private static final Pattern MAYBE_TIME =
      Pattern.compile("(t|ts|x|s|ms|secs?|utc|millis)( [mμun]?s)?" + UNIT + "|.*\\btime\\b.*");
  private static final Pattern COUNTER =
      Pattern.compile(
          "#|(record|rec|index|idx|row|line|scan|sample|seq|sequence|frame|packet|counter)"
              + "( ?(no|nr|number|id|index|count|counter|#)\\.?)?|n[or]\\.?|(logger ?)?id|unnamed: \\d+");
  private static final Pattern COMMENT =
      Pattern.compile("(comment|note|remark|annotation)s?|kommentar|bemerkung|description");
  private static final Pattern CALENDAR = Pattern.compile("year|month|day|hour|minute|second");
  private static final Pattern TAG =
      Pattern.compile(
          "(tag|sensor|channel|point|signal|variable|item|node|metric|parameter|field) ?(name|id|path)?|name");
  private static final Pattern VALUE =
      Pattern.compile(
          "((raw|tag|float|numeric) ?)?(value|val|reading|wert|messwert|valeur|pv)" + UNIT);
  private static final Pattern QUALITY =
      Pattern.compile("((opc|data) ?)?(quality|qual|q|status|qualität) ?(code)?");
  private static final Pattern COLOUR_CODE = Pattern.compile("\u001b\\[[\\d;]*m");
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u00a0]+");

  private ColumnNames() {}

  static boolean isTime(String name) {
    return matches(TIME, name);
  }

  /** A name such as "t", which is a time only if its values rise evenly. */
  static boolean mayBeTime(String name) {
    return matches(MAYBE_TIME, name);
  }

  static boolean isCounter(String name) {
    return matches(COUNTER, name);
  }

  static boolean isComment(String name) {
    return matches(COMMENT, name);
  }

  /** Whether the column holds one field of a date. */
  static boolean isCalendar(String name) {
    return matches(CALENDAR, name);
  }

  static boolean isTag(String name) {
    return matches(TAG, name);
  }

  static boolean isValue(String name) {
    return matches(VALUE, name);
  }

  static boolean isQuality(String name) {
    return matches(QUALITY, name);
  }

  /** A name on one line, without control characters. */
  static String tidy(String name) {
    return CONTROLS.matcher(COLOUR_CODE.matcher(name).replaceAll("")).replaceAll(" ").strip();
  }

  private static boolean matches(Pattern pattern, String name) {
    return pattern.matcher(SensorNames.key(Input.shorten(name))).matches();
  }
}
