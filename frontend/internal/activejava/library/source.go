// Package library is what an ActiveJava program finds without declaring it, and how its values lie in a heap.
//
// The library is declared in ActiveJava itself, so that the ordinary rules choose among its
// overloads. What may call back into the program, such as a list's toString, is written
// there too. The rest is native: a primitive of the intermediate form, written in Go.
package library

// Source declares the library. A private type cannot be named by a program. E is the type argument of a list.
const Source = `
class Object {
    public native boolean equals(Object other);
    public native String toString();
}

final class System {
    static final class out {
        static native void print(Object x);
        static native void print(String x);
        static native void print(char[] x);
        static native void println();
        static native void println(Object x);
        static native void println(String x);
        static native void println(char[] x);
    }
}

final class String {
    native int length();
    native boolean isEmpty();
    native char charAt(int index);
    native String substring(int from);
    native String substring(int from, int to);
    native int indexOf(int c);
    native int indexOf(int c, int from);
    native int indexOf(String part);
    native int indexOf(String part, int from);
    native boolean contains(String part);
    native boolean startsWith(String prefix);
    native boolean startsWith(String prefix, int from);
    native boolean endsWith(String suffix);
    native int compareTo(String other);
    static native String valueOf(Object x);
    static native String valueOf(char[] x);
}

final class Integer {
    static final int MIN_VALUE = 0x80000000, MAX_VALUE = 0x7fffffff;
    static Integer valueOf(int x) { return x; }
    static Integer valueOf(String text) { return parseInt(text); }
    static Integer valueOf(String text, int radix) { return parseInt(text, radix); }
    static native String toString(int x);
    static native String toString(int x, int radix);
    static native int parseInt(String text);
    static native int parseInt(String text, int radix);
}

final class Long {
    static final long MIN_VALUE = 0x8000000000000000L, MAX_VALUE = 0x7fffffffffffffffL;
    static Long valueOf(long x) { return x; }
    static Long valueOf(String text) { return parseLong(text); }
    static Long valueOf(String text, int radix) { return parseLong(text, radix); }
    static native String toString(long x);
    static native String toString(long x, int radix);
    static native long parseLong(String text);
    static native long parseLong(String text, int radix);
}

final class Double {
    static final double MIN_VALUE = 4.9e-324, MAX_VALUE = 1.7976931348623157e308;
    static Double valueOf(double x) { return x; }
    static Double valueOf(String text) { return parseDouble(text); }
    static native String toString(double x);
    static native double parseDouble(String text);
}

final class Boolean {
    static Boolean valueOf(boolean x) { return x; }
    static native Boolean valueOf(String text);
    static native String toString(boolean x);
}

final class Character {
    static final char MIN_VALUE = 0, MAX_VALUE = 0xffff;
    static Character valueOf(char x) { return x; }
    static native String toString(char x);
    static native boolean isDigit(int c);
    static native boolean isLetter(int c);
    static native char forDigit(int digit, int radix);
}

final class Math {
    static native int abs(int x);
    static native long abs(long x);
    static native double abs(double x);
    static native int min(int x, int y);
    static native long min(long x, long y);
    static native double min(double x, double y);
    static native int max(int x, int y);
    static native long max(long x, long y);
    static native double max(double x, double y);
    static native double pow(double x, double y);
    static native double sqrt(double x);
}

final class Arrays {
    static native String toString(boolean[] a);
    static native String toString(char[] a);
    static native String toString(int[] a);
    static native String toString(long[] a);
    static native String toString(double[] a);
    static String toString(Object[] a) {
        if (a == null) return "null";
        String text = "[";
        for (int i = 0; i < a.length; i++) text += (i > 0 ? ", " : "") + a[i];
        return text + "]";
    }
    static native void fill(boolean[] a, boolean x);
    static native void fill(char[] a, char x);
    static native void fill(int[] a, int x);
    static native void fill(long[] a, long x);
    static native void fill(double[] a, double x);
    static native void fill(Object[] a, Object x);
    static native void fill(boolean[] a, int from, int to, boolean x);
    static native void fill(char[] a, int from, int to, char x);
    static native void fill(int[] a, int from, int to, int x);
    static native void fill(long[] a, int from, int to, long x);
    static native void fill(double[] a, int from, int to, double x);
    static native void fill(Object[] a, int from, int to, Object x);
}

final class Random {
    native Random();
    native Random(long seed);
    native int nextInt(int bound);
    native boolean nextBoolean();
}

private interface Collection<E> {
    boolean add(E item);
    boolean remove(Object item);
    boolean contains(Object item);
    int size();
    boolean isEmpty();
    void clear();
}

interface List<E> extends Collection<E> {
    void add(int index, E item);
    E remove(int index);
    E get(int index);
    E set(int index, E item);
    int indexOf(Object item);
}

interface Queue<E> extends Collection<E> {
    boolean offer(E item);
    E remove();
    E poll();
    E peek();
}

private abstract class AbstractList<E> implements List<E> {
    public native boolean add(E item);
    public native void add(int index, E item);
    public native E remove(int index);
    public native E get(int index);
    public native E set(int index, E item);
    public native int size();
    public native boolean isEmpty();
    public native void clear();
    public int indexOf(Object item) {
        for (int i = 0; i < size(); i++) {
            if (item == null ? get(i) == null : item.equals(get(i))) return i;
        }
        return -1;
    }
    public boolean contains(Object item) { return indexOf(item) >= 0; }
    public boolean remove(Object item) {
        int index = indexOf(item);
        if (index >= 0) remove(index);
        return index >= 0;
    }
    public boolean equals(Object other) {
        if (other == this) return true;
        if (!(other instanceof List) || ((List) other).size() != size()) return false;
        for (int i = 0; i < size(); i++) {
            Object mine = get(i), theirs = ((List) other).get(i);
            if (mine == theirs && this instanceof ArrayList) continue;
            if (mine == null ? theirs != null : !mine.equals(theirs)) return false;
        }
        return true;
    }
    public String toString() {
        String text = "[";
        for (int i = 0; i < size(); i++) text += (i > 0 ? ", " : "") + (get(i) == this ? "(this Collection)" : get(i));
        return text + "]";
    }
}

class ArrayList<E> extends AbstractList<E> {
    native ArrayList();
    native ArrayList(Collection<E> items);
}

class LinkedList<E> extends AbstractList<E> implements Queue<E> {
    native LinkedList();
    native LinkedList(Collection<E> items);
    public native boolean offer(E item);
    public native E remove();
    public native E poll();
    public native E peek();
}

abstract aclass Actor {
    static native void sendMessage(Object actor, Object message);
}

ainterface Entrypoint { react (String[] args); }

class InitializeMessage {}

aclass Event {
    message Subscribe(Actor subscriber);
    message Unsubscribe(Actor subscriber);

    private final List<Actor> subscribers = new ArrayList<Actor>();

    react (Subscribe s) { subscribers.add(s.subscriber); }
    react (Unsubscribe u) {
        int i = 0;
        while (i < subscribers.size() && subscribers.get(i) != u.subscriber) i++;
        if (i < subscribers.size()) subscribers.remove(i);
    }
    react (Object message) {
        for (int i = 0; i < subscribers.size(); i++) {
            Actor subscriber = subscribers.get(i);
            subscriber <-- message;
        }
    }
}
`
