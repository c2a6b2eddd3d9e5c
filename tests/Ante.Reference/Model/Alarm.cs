namespace Ante.Reference.Model;

internal sealed class Alarm(Timestamp deadline, long age, Action fire)
{
    public Timestamp Deadline => deadline;

    public long Age => age;

    public Action Fire => fire;
}
