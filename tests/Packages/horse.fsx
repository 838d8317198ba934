#r "nuget: Swf.Facade"

open Swf

let samples =
  [ for line in System.IO.File.ReadLines fsi.CommandLineArgs[1] |> Seq.skip 1 do
      let cells = line.Split ','
      Sample(float cells[0], Array.map int cells[1..]) ]

let model = SwfModel([ 0.5; 0.5 ], Clock.Gamma(1.0, 1.0), timeScale = 25000.0)
printfn "%.6f" (model.Smooth(samples).Likelihood.Log)
