using static Swf.Tests.Check;

namespace Swf.Tests.Unit;

/// <summary>Meshes against tests/Reference/make_selection.py, which works in one basis with up to 300 digits.</summary>
public class SelectionReferenceTests
{
    [Theory]
    [InlineData("0,2,18 0.002,9,11 0.005,19,1", "--selection 1000 --theta 1e-6,1e-6", 0.005, -18.606527396005, 0.9402788127362)]
    [InlineData("0,2,18 0.002,9,11 0.005,19,1", "--selection -1000 --theta 1e-6,1e-6", 0.005, -99.849358586346, 0.07229309114937)]
    [InlineData("0.002,0,20 0.008,12,8", "--selection 1000 --theta 1e-6,1e-6 --initial at(0)", 0.008, -16.453295096476, 0.5523323026428)]
    [InlineData(
        "0.01,3,17 0.03,15,5",
        "--selection 200 --theta 0.01,2 --dominance 0 --initial at(0.1)",
        0.02,
        -4.5025508272456,
        0.3049980886492
    )]
    [InlineData(
        "0,9,1 0.01,2,18",
        "--selection 150 --theta 1e-6,0.3 --dominance 2 --initial stationary",
        0,
        -17.183248241956,
        0.66924844748
    )]
    [InlineData("0.005,5,15 0.02,16,4", "--selection 150 --dominance -1 --initial uniform", 0, -8.8598502202183, 0.3386693262858)]
    [InlineData(
        "0,4,16 0.02,10,10 0.03,3,17",
        "--selection 300 --dominance 0.2 --selection-from 0.007:-200,0.02:0,0.024:100 --initial beta(0.2,3.5)",
        0.01,
        -12.840818315853,
        0.5885154248949
    )]
    [InlineData("0,2,18 0.01,19,1", "--selection -100 --theta 60.5,140", 0.01, -30.149740499983, 0.2392424817949)]
    [InlineData("0,2,8 0.1,9,1", "--selection 5 --theta 0.1,0.4 --clock poisson(1)", 0, -7.4814273453443, 0.2344082865272)]
    [InlineData("0,2,18 1,9,11 3,1,19", "--selection 1000 --theta 1e-6,1e-6 --clock gamma(1,400)", 2, -29.122728430621, 0.2484413562013)]
    [InlineData("0,2,8 0.2,9,1", "--selection -20 --theta 1e-6,0.5 --clock stable(0.5)", 0.2, -23.149418471945, 0.5296437205923)]
    [InlineData(
        "0,2,8 0.01,5,5 0.03,1,9",
        "--selection 40 --selection-from 0.01:-40 --clock inverse(stable(0.7))",
        0.01,
        -6.6741592377108,
        0.4972423963498
    )]
    public void A_likelihood_and_a_smoothed_mean_are_right_to_eight_places(string rows, string model, double at, double log, double mean)
    {
        var table = $"time,a,b\n{rows.Replace(' ', '\n')}\n";
        var found = Cli.Run(FormattableString.Invariant($"smooth - {model} --origin 0 --at {at} --method exact --format json"), table);
        Close(log, found.Succeeded().At("series.0.logLikelihood").GetDouble(), 0, 1e-8);
        Close(mean, found.At("series.0.points.0.mean.0").GetDouble(), 0, 1e-8);
    }
}
